package lp

import (
	"math"
	"slices"
)

// Factors are less accurate than a tableau's scaled pivots need be, so the revised method is
// more tolerant.
const (
	revisedPrimal = 1e-10
	revisedPivot  = 1e-9
)

// A breakpoint is the dual step at which the reduced cost of a variable changes sign. Speed is
// how fast the variable reduces the violation on its way to its end.
type breakpoint struct {
	variable          int
	ratio, speed, end float64
}

// dualRevised runs the dual simplex until the basis is feasible, by the steepest edge of Forrest
// and Goldfarb ("Steepest-edge simplex algorithms for linear programming", 1992).
func (p *Program) dualRevised() Status {
	r := p.revised
	if !r.sound {
		return Stalled
	}
	r.price(&p.objective)
	r.makeDualFeasible()
	for steps := p.stepLimit(); steps > 0 && p.mayStep(); steps-- {
		i := r.mostViolated()
		if i < 0 {
			return Optimal
		}
		j := r.basic[i]
		sign, bound := 1.0, &r.lo[j]
		if r.value[j] > r.hi[j] {
			sign, bound = -1, &r.hi[j]
		}
		r.takeRow(i)
		q, passed, left := r.longStep(sign, math.Abs(*bound-r.value[j]))
		if q < 0 {
			for k := range r.inverse.Support.Ascending() {
				p.add(k, -sign*r.inverse.At[k])
			}
			if p.refutedByRay() {
				return Infeasible
			}
			*bound -= float64(sign * (left + revisedPrimal/2)) // too close to call, so it is eased
			continue
		}
		if r.takeColumn(q); !r.agree(i, q) && r.factors.Updates() > 0 {
			r.refactor()
			continue
		}
		if math.Abs(r.column.At[i]) < revisedPivot/2 {
			break
		}
		r.flip(passed)
		r.updateNorms(i)
		if r.reduced[q]*sign*r.column.At[i] > 0 { // within tolerance, but it would step backwards
			r.reduced[q] = 0
		}
		r.exchange(i, q, *bound)
		if p.pivots++; r.factors.Worn() {
			r.refactor()
		}
	}
	return Stalled
}

func (r *revised) makeDualFeasible() {
	for j, d := range r.reduced {
		if r.position[j] < 0 {
			var end float64
			end, r.reduced[j] = dualStart(j, d, r.value[j], r.lo[j], r.hi[j])
			r.move(j, end)
		}
	}
	r.follow()
}

// move sets a nonbasic variable. The basic ones have yet to follow.
func (r *revised) move(j int, to float64) {
	if to != r.value[j] {
		r.shift.AddTimes(to-r.value[j], r.columns.Line(j))
		r.value[j] = to
	}
}

func (r *revised) flip(passed []breakpoint) {
	for _, b := range passed {
		r.move(b.variable, b.end)
	}
	if len(passed) > 0 {
		r.follow()
	}
}

func (r *revised) mostViolated() int {
	worst, most, seen := -1, 0.0, 0
	for i := range r.violated.Ascending() {
		j := r.basic[i]
		excess := larger(r.lo[j]-r.value[j], r.value[j]-r.hi[j])
		if seen++; !(excess > revisedPrimal) {
			r.violated.Remove(i)
		} else if excess*excess > most*r.norm[i] {
			worst, most = i, excess*excess/r.norm[i]
		}
	}
	r.charge(2 * seen)
	return worst
}

// longStep is the tableau's, but only lists the variables that are to go to their other bounds.
// If none can enter, it returns -1 and the violation that would be left.
func (r *revised) longStep(sign, violation float64) (q int, passed []breakpoint, left float64) {
	points := r.breaks[:0]
	for j := range r.row.Support.Ascending() {
		switch a := -sign * r.row.At[j]; {
		case r.position[j] >= 0:
		case a > revisedPivot && r.value[j] < r.hi[j]:
			points = append(points, breakpoint{j, larger(r.reduced[j], 0) / a, a, r.hi[j]})
		case a < -revisedPivot && r.value[j] > r.lo[j]:
			points = append(points, breakpoint{j, larger(-r.reduced[j], 0) / -a, -a, r.lo[j]})
		}
	}
	r.breaks = points
	r.charge(8 * len(points))
	// Most steps end at one of the first few points, and so are not worth a sort.
	const few = 4
	for k := range points {
		if rest := points[k:]; k < few {
			first := 0
			for at, b := range rest {
				if b.ratio < rest[first].ratio {
					first = at
				}
			}
			rest[0], rest[first] = rest[first], rest[0]
		} else if k == few {
			slices.SortFunc(rest, breakpoint.compare)
			r.charge(32 * len(rest))
		}
		b := points[k]
		if violation -= float64(b.speed * math.Abs(b.end-r.value[b.variable])); violation <= revisedPrimal {
			return fastest(points[k:]), points[:k], 0
		}
	}
	return -1, nil, violation
}

func (b breakpoint) compare(c breakpoint) int {
	if b.ratio == c.ratio {
		return b.variable - c.variable
	}
	return int(math.Copysign(1, b.ratio-c.ratio))
}

// fastest returns the variable with the largest pivot among those whose ratios are within the dual
// tolerance of the least, which is the first's.
func fastest(points []breakpoint) int {
	limit, best := math.Inf(1), points[0]
	for _, b := range points {
		limit = smaller(b.ratio+dualTolerance/b.speed, limit)
	}
	for _, b := range points {
		if b.ratio <= limit && b.speed > best.speed {
			best = b
		}
	}
	return best.variable
}

// updateNorms prepares those of the inverse's rows for an exchange at position i. It spoils inverse.
func (r *revised) updateNorms(i int) {
	own, pivot := 0.0, r.column.At[i]
	for k := range r.inverse.Support.Ascending() {
		own += float64(r.inverse.At[k] * r.inverse.At[k])
	}
	r.factors.Solve(&r.inverse)
	for k := range r.column.Support.Ascending() {
		f := r.column.At[k] / pivot
		r.norm[k] = larger(r.norm[k]+float64(f*(float64(f*own)-float64(2*r.inverse.At[k]))), 1e-4)
		r.charge(3)
	}
	r.norm[i] = larger(own/(pivot*pivot), 1e-4)
}

// primalRevised runs the primal simplex from a feasible basis, by the Devex rule of Harris
// ("Pivot selection methods of the Devex LP code", 1973).
func (p *Program) primalRevised() Status {
	r := p.revised
	clear(r.edge)
	priced := -1 // the step at which the reduced costs were last computed afresh
	for step := 0; step < p.stepLimit() && p.mayStep(); step++ {
		if priced < 0 {
			r.price(&p.objective)
			priced = step
		}
		q, remaining := r.steepest()
		switch {
		case p.sign*r.value[p.target] < p.enough, priced == step && (q < 0 || remaining < p.slack):
			return Optimal
		case q < 0 || remaining < p.slack:
			priced = -1
			continue
		}
		sign, end := 1.0, r.hi[q]
		if r.reduced[q] > 0 {
			sign, end = -1, r.lo[q]
		}
		r.takeColumn(q)
		i := r.blocking(-sign, math.Abs(end-r.value[q]))
		if i < 0 {
			if math.IsInf(end, 0) {
				return Unbounded
			}
			r.step(&r.column, end-r.value[q])
			r.value[q] = end
			continue
		}
		r.takeRow(i)
		reliable := r.agree(i, q) || r.factors.Updates() == 0
		if reliable {
			r.updateEdges(i, q)
			r.exchange(i, q, r.reached(int(r.basic[i]), -sign*r.column.At[i]))
			p.pivots++
		}
		if !reliable || r.factors.Worn() {
			r.refactor()
			priced = -1
		}
	}
	return Stalled
}

// steepest returns the variable to enter, or -1, and an estimate of the distance from the optimum.
func (r *revised) steepest() (q int, remaining float64) {
	q, best, seen := -1, 0.0, 0
	for j := range r.improving.Ascending() {
		d := r.reduced[j]
		gain := float64(math.Abs(d) * min(r.room(j, -d), 1))
		if seen++; !(gain > dualTolerance) {
			r.improving.Remove(j)
			continue
		}
		remaining += gain
		if rate := gain * math.Abs(d) / (1 + r.edge[j]); rate > best {
			q, best = j, rate
		}
	}
	r.charge(3 * seen)
	return q, remaining
}

// blocking is the tableau's, for a step along sign times the column.
func (r *revised) blocking(sign, limit float64) int {
	step, best, fastest := limit, -1, revisedPivot
	for i := range r.column.Support.Ascending() {
		if d := sign * r.column.At[i]; math.Abs(d) > revisedPivot {
			step = smaller((r.room(int(r.basic[i]), d)+revisedPrimal)/math.Abs(d), step)
		}
		r.charge(4)
	}
	if !(step < limit) {
		return -1
	}
	for i := range r.column.Support.Ascending() {
		if d := sign * r.column.At[i]; math.Abs(d) > fastest && r.room(int(r.basic[i]), d) <= step*math.Abs(d) {
			best, fastest = i, math.Abs(d)
		}
	}
	return best
}

// reached returns the bound of j in the direction of d, which j takes with it if it is past it.
func (r *revised) reached(j int, d float64) float64 {
	if d > 0 {
		r.hi[j] = larger(r.value[j], r.hi[j])
		return r.hi[j]
	}
	r.lo[j] = smaller(r.value[j], r.lo[j])
	return r.lo[j]
}

// updateEdges prepares the estimates, each held less 1, for an exchange of q and position i.
func (r *revised) updateEdges(i, q int) {
	weight := min((1+r.edge[q])/(r.column.At[i]*r.column.At[i]), 1e30)
	for j := range r.row.Support.Ascending() {
		r.edge[j] = larger(float64(r.row.At[j]*r.row.At[j]*weight)-1, r.edge[j])
	}
	r.edge[r.basic[i]] = larger(weight-1, 0)
}
