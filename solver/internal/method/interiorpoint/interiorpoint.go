// Package interiorpoint descends to a local minimum by a primal-dual interior-point method, with
// a filter line search (after Wächter and Biegler, On the implementation of an
// interior-point filter line-search algorithm for large-scale nonlinear programming, 2006).
//
// It proves nothing, and may fail: it serves a global search, which checks its points and
// has many starts to offer. So a restart stands in for a restoration phase. Equations are the
// thin ranges that the global search makes of them, and their whole width is used.
package interiorpoint

import (
	"math"
	"sync/atomic"

	"github.com/runbench/runbench/solver/internal/base/halt"
	"github.com/runbench/runbench/solver/internal/method/factorable"
	"github.com/runbench/runbench/solver/interval"
)

const maxIterations, maxRestarts = 150, 2

// A Descent describes one run.
type Descent struct {
	Box   interval.Box
	Start []float64
	// Barrier is the first barrier weight, as a part of the cost's scale: 0.1 roams, and
	// a small one stays near the start.
	Barrier float64
	// Cutoff is a cost above which a minimum is of no interest.
	Cutoff float64
	// Accuracy returns how near the minimum a given cost needs to be.
	Accuracy func(cost float64) float64
	// Offer receives a copy of each iterate that seems feasible.
	Offer func(x []float64)
	Stop  *atomic.Bool
	// Stiffen lets the constraints weigh more while full steps hardly lessen their violation,
	// and less for a restart if no feasible point is known.
	Stiffen bool
}

// A Solver holds the workspace for one problem.
type Solver struct {
	jet  *factorable.Jet
	n, m int
	// unknowns holds the variables, then a slack for each constraint.
	unknowns []unknown
	// Multipliers holds a weight for each row of the graph in the Lagrangian, the last being 1.
	Multipliers []float64
	// Point is the last iterate.
	Point []float64

	kinks     bool
	costScale float64 // at the start
	barrier   float64
	bounds    float64 // how many there are
	newton
	filter  []merit
	weights []float64 // of each constraint's violation
	offered []float64
	work    int
}

// An unknown is kept strictly between its bounds, each of which has a dual.
type unknown struct {
	value, lo, hi  float64
	dualLo, dualHi float64
	step, trial    float64
	fixed          bool
}

// New returns a solver for g, or nil if the factors of its matrix would be too large.
func New(g *factorable.Graph, poller *halt.Poller) *Solver {
	n, m, jet := g.N, g.Cost, factorable.NewJet(g)
	matrix := newSystem(jet, poller)
	if matrix == nil {
		return nil
	}
	return &Solver{jet: jet, n: n, m: m, kinks: g.HasKinks(), unknowns: make([]unknown, n+m), Multipliers: make([]float64, m+1),
		Point: make([]float64, n), newton: newNewton(matrix, n, m), weights: make([]float64, m), offered: make([]float64, n)}
}

// Work returns the work done so far, in interval operations.
func (s *Solver) Work() int { return s.work + s.jet.Work }

// Descend runs the method until it converges, stalls or passes the cutoff. It returns
// the cost at Point if it came near a minimum, and +Inf otherwise.
func (s *Solver) Descend(d *Descent) float64 {
	if !s.start(d) {
		return math.Inf(1)
	}
	s.iterate(d, stiff)
	for k := 0; k < maxRestarts && d.Stiffen && math.IsInf(d.Cutoff, 1) && !s.feasible(); k++ {
		s.restart(*d)
	}
	if cost := s.jet.RowValues[s.m]; float64(s.barrier*s.bounds) < d.Accuracy(cost) {
		return cost
	}
	return math.Inf(1)
}

// restart begins again where a descent jammed against its bounds, centred and with soft
// constraints. Their residuals then enter a step as least squares, which the bounds cannot block.
func (s *Solver) restart(d Descent) {
	d.Start, d.Barrier = s.Point, 0.01
	if s.start(&d) {
		s.iterate(&d, soft)
	}
}

func (s *Solver) iterate(d *Descent, stiffness float64) {
	stalls, violation, predicted := 0, math.Inf(1), math.Inf(1)
	s.stiffest = stiffness
	for range maxIterations {
		if !s.findStep(d.Stop) {
			return
		}
		length := s.search()
		if !s.jet.Differentiate() {
			return
		}
		cost, feasible := s.jet.RowValues[s.m], s.feasible()
		if feasible && cost < d.Cutoff+d.Accuracy(cost) {
			d.Offer(append(s.offered[:0], s.Point...))
		}
		slow, centred := false, 1.0
		if s.stiffest < stiff && length > 0.5 {
			s.stiffest = min(stiff, 4*s.stiffest)
		} else if s.stiffest >= stiff && d.Stiffen {
			now := s.merit().violation
			if slow, violation = length == 1 && !feasible && now > 0.7*violation, now; slow {
				// Without an interior the violation, priced by the multipliers, never falls below
				// the barrier's own share.
				centred = 2
				slow, s.stiffest = s.stiffest == stiffest && float64(s.barrier*s.bounds) < d.Accuracy(cost), min(stiffest, 30*s.stiffest)
			} else if length == 1 && feasible && s.predicted > 0.5*predicted {
				// Full steps that gain little have lost their curvature under the constraints' weight.
				s.stiffest = max(stiff, s.stiffest/30)
			}
			predicted = s.predicted
		}
		if stalls++; length > 1e-3 && !slow {
			stalls = 0
		}
		if stalls > 6 {
			return
		}
		// On the central path, the cost is within barrier·bounds of the minimum.
		distance := float64(s.barrier * s.bounds)
		if s.predicted > centred*distance && length > 0 {
			continue
		}
		least := 0.01 * d.Accuracy(cost) / s.bounds
		converged := s.barrier <= least && (feasible || length == 0)
		if converged || cost-float64(4*distance) > d.Cutoff && length == 1 {
			return
		}
		factor := 0.2
		if length == 1 {
			factor = 0.03
		}
		s.setBarrier(max(s.barrier*factor, min(s.barrier, 0.9*least)))
	}
}

// start moves the starting point inside its bounds, and centres the duals.
func (s *Solver) start(d *Descent) bool {
	s.jet.Smoothing = d.Barrier
	push := min(0.01, 10*d.Barrier)
	for j := range s.n {
		u := &s.unknowns[j]
		*u = unknown{value: d.Start[j], lo: d.Box[j].Lo(), hi: d.Box[j].Hi()}
		u.enter(push, max(1, math.Abs(u.value)))
		s.Point[j] = u.value
	}
	if !s.jet.Evaluate(s.Point) || !s.jet.Differentiate() {
		return false
	}
	s.measure()
	for i := range s.m {
		allowed, u := s.jet.Rows[i].Range.Inner, &s.unknowns[s.n+i]
		if allowed.IsEmpty() {
			return false
		}
		*u = unknown{value: s.jet.RowValues[i], lo: allowed.Lo(), hi: allowed.Hi()}
		if u.hi-u.lo < 1e-4*s.rowSize[i] {
			u.enter(0.5, math.Inf(1))
		} else {
			u.enter(push, s.rowSize[i])
		}
	}
	clear(s.Multipliers)
	s.Multipliers[s.m], s.bounds, s.shift = 1, 1, 0
	s.costScale = s.rowSize[s.m]
	barrier := d.Barrier * s.costScale
	for k := range s.unknowns {
		if u := &s.unknowns[k]; !u.fixed {
			u.dualLo, u.dualHi = barrier/(u.value-u.lo), barrier/(u.hi-u.value)
			if u.dualLo > 0 || u.dualHi > 0 {
				s.bounds++
			}
			if k >= s.n {
				s.Multipliers[k-s.n] = u.dualHi - u.dualLo
			}
		}
	}
	s.setBarrier(barrier)
	return true
}

// enter moves u inside its bounds, by a part of its width or, if that is less, of scale.
func (u *unknown) enter(part, scale float64) {
	margin := float64(part * min(scale, u.hi-u.lo))
	u.value = min(max(u.value, u.lo+margin), u.hi-margin)
	if u.fixed = !(u.lo < u.value && u.value < u.hi); u.fixed {
		u.value = min(max(u.value, u.lo), u.hi)
	}
}

// setBarrier starts the descent on another barrier problem.
func (s *Solver) setBarrier(barrier float64) {
	s.barrier = barrier
	if s.kinks {
		// This is how a barrier would round the kink of |x| written as t ≥ ±x.
		s.jet.Smoothing = barrier / s.costScale
		s.jet.Evaluate(s.Point)
		s.jet.Differentiate()
	}
	for i := range s.weights {
		s.weights[i] = 1 / s.rowSize[i]
	}
	for k := range s.unknowns {
		s.unknowns[k].trial = s.unknowns[k].value
	}
	s.filter = append(s.filter[:0], merit{violation: 10 * max(1, s.merit().violation), cost: math.Inf(-1)})
}

func (s *Solver) feasible() bool {
	for i, u := range s.unknowns[s.n:] {
		if value := s.jet.RowValues[i]; value < u.lo || value > u.hi {
			return false
		}
	}
	return true
}
