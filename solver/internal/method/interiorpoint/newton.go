package interiorpoint

import (
	"math"
	"sync/atomic"
)

// stiff caps the weight of a constraint in the Newton matrix, relative to the cost. A
// stiffer one would drown the curvature along the constraints in rounding errors. But
// ill-conditioned constraints converge too slowly under it, and may get up to the second cap.
const stiff, stiffest = 1e9, 1e15

// soft is the cap with which a restart begins. It grows with each long step.
const soft = 10

// newton is the workspace of a step. Slacks and multipliers are eliminated, which leaves
// (H + Σ + Jᵀ·D·J)·dx = r. That matrix is positive definite exactly when the step is one
// towards a minimum, so Cholesky's method also tests the inertia.
type newton struct {
	system
	shifted   []float64 // the diagonal that is factorised
	rhs       []float64
	size      []float64 // the scale of each variable
	rowSize   []float64 // and of each row, the cost last
	stiffness []float64 // D
	residual  []float64
	dualStep  []float64
	shift     float64 // what was last added to the diagonal
	stiffest  float64
	// predicted is how much the step should change the cost, by descent and by feasibility.
	predicted float64
}

func newNewton(matrix system, n, m int) newton {
	return newton{system: matrix, shifted: make([]float64, n), rhs: make([]float64, n), size: make([]float64, n),
		rowSize: make([]float64, m+1), stiffness: make([]float64, m), residual: make([]float64, m), dualStep: make([]float64, m)}
}

// measure sets the scales at the current point.
func (s *Solver) measure() {
	for j, u := range s.unknowns[:s.n] {
		s.size[j] = min(u.hi-u.lo, max(1, math.Abs(u.value)))
	}
	for i, gradient := range s.jet.RowGradients {
		size := 1e-8 * max(1, math.Abs(s.jet.RowValues[i]))
		for at, j := range s.jet.Rows[i].Support {
			size = max(size, math.Abs(gradient[at])*s.size[j])
		}
		s.rowSize[i] = size
	}
}

// barrierTerms returns the derivative of u's barrier, and its primal-dual second derivative.
func (u *unknown) barrierTerms(barrier float64) (slope, bend float64) {
	below, above := u.value-u.lo, u.hi-u.value
	return barrier/above - barrier/below, u.dualLo/below + u.dualHi/above
}

// findStep sets the steps of the unknowns and of the multipliers.
func (s *Solver) findStep(stop *atomic.Bool) bool {
	s.measure()
	s.system.start(s.Multipliers)
	scale := max(s.rowSize[s.m], s.barrier)
	for j, size := range s.size {
		scale = max(scale, min(math.Abs(*s.diagonal(j))*size*size, 1e4*s.rowSize[s.m]))
	}
	s.assemble(scale)
	if !s.factorise(scale, stop) {
		return false
	}
	s.solve(s.rhs)

	descent := s.along(s.m)
	for j := range s.n {
		// A fixed variable keeps a step of 0: the least trace of one would block the line search.
		if u := &s.unknowns[j]; !u.fixed {
			u.step = s.rhs[j]
			slope, _ := u.barrierTerms(s.barrier)
			descent += float64(slope * u.step)
		}
	}
	s.predicted = 0
	for i := range s.m {
		u := &s.unknowns[s.n+i]
		if own := s.border(i); own != nil {
			s.dualStep[i] = *own
		} else {
			s.dualStep[i] = s.stiffness[i] * (s.along(i) + s.residual[i])
		}
		multiplier := s.Multipliers[i] + s.dualStep[i]
		if slope, bend := u.barrierTerms(s.barrier); !u.fixed && bend > 0 {
			u.step = (multiplier - slope) / bend
			descent += float64(slope * u.step)
		}
		s.predicted += math.Abs(float64(multiplier * (s.jet.RowValues[i] - u.value)))
	}
	s.predicted += math.Abs(descent)
	s.work += 20 * len(s.unknowns)
	return s.predicted <= math.MaxFloat64
}

// along returns the derivative of row i along the step of the variables.
func (s *Solver) along(i int) float64 {
	sum := 0.0
	for at, j := range s.jet.Rows[i].Support {
		sum += float64(s.jet.RowGradients[i][at] * s.rhs[j])
	}
	return sum
}

// assemble adds the barriers and the constraints to the Hessian, and sets the right-hand side.
func (s *Solver) assemble(scale float64) {
	n := s.n
	clear(s.rhs)
	for i, gradient := range s.jet.RowGradients {
		pull, stiffness := 1.0, 0.0
		if i < s.m {
			u := &s.unknowns[n+i]
			give := s.rowSize[i] * s.rowSize[i] / (s.stiffest * scale)
			s.residual[i] = s.jet.RowValues[i] - u.value
			if slope, bend := u.barrierTerms(s.barrier); !u.fixed && bend > 0 {
				give += 1 / bend
				s.residual[i] += (slope - s.Multipliers[i]) / bend
			} else if !u.fixed {
				give = math.Inf(1)
			}
			stiffness = 1 / give
			s.stiffness[i], pull = stiffness, s.Multipliers[i]
			// Times the stiffness, a bordered row's residual would only cancel again, and take
			// the step's digits with it.
			if own := s.border(i); own == nil {
				pull += float64(stiffness * s.residual[i])
			} else if stiffness >= negligible {
				*own = -s.residual[i]
			}
		}
		for at, j := range s.jet.Rows[i].Support {
			s.rhs[j] -= float64(pull * gradient[at])
		}
		s.work += s.stiffen(i, stiffness)
	}
	for j := range n {
		if u := &s.unknowns[j]; !u.fixed {
			slope, bend := u.barrierTerms(s.barrier)
			s.rhs[j] -= slope
			*s.diagonal(j) += bend
			continue
		}
		s.rhs[j] = 0
		s.fix(j)
	}
}

// factorise raises the diagonal until the matrix is positive definite.
func (s *Solver) factorise(scale float64, stop *atomic.Bool) bool {
	shift := 0.0
	for tries := 0; tries < 24 && !stop.Load(); tries++ {
		for j, size := range s.size {
			if s.shifted[j] = *s.diagonal(j); !s.unknowns[j].fixed {
				s.shifted[j] = float64(s.shifted[j]*(1+0x1p-48)) + (shift+1e-30)*scale/size/size
			}
		}
		work, positive := s.system.factorise(s.shifted)
		if s.work += work; positive {
			if shift > 0 {
				s.shift = shift
			}
			return true
		}
		switch {
		case shift > 0:
			shift *= 8
		case s.shift > 0:
			shift = max(s.shift/4, 1e-12)
		default:
			shift = 1e-4
		}
	}
	return false
}
