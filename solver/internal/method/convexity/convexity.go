// Package convexity closes the gap on a box from one local solution and its multipliers.
//
// On feasible points the cost is at least the Lagrangian, which is expanded to the second
// order around the solution. If its quadratic part is positive, by the signs of its terms or
// by a verified Cholesky factor, no point of the box is much better than that solution. For a
// convex problem the box may be the whole space. For any other, it is a neighbourhood of a
// strict minimum, where a search would otherwise split very many boxes.
//
// The solution and the multipliers are not trusted: poor ones only fail to give a proof.
package convexity

import (
	"math"
	"slices"

	"github.com/runbench/runbench/solver/internal/base/halt"
	"github.com/runbench/runbench/solver/internal/linear/cholesky"
	"github.com/runbench/runbench/solver/internal/method/factorable"
	"github.com/runbench/runbench/solver/internal/number/round"
	"github.com/runbench/runbench/solver/interval"
)

// A Prover holds the workspace for one problem.
type Prover struct {
	*expansion
	form
	point, weights []float64
	expanded       bool
	operations     []int // the nonlinear nodes
	// residual is what the bounds of the variables leave of the gradient. As a product with
	// unit, a last unknown that stands for 1, it is part of the form.
	residual, unit slopes
	near           interval.Box
	idle           []bool // by variable: it is under no nonlinear operation
}

// New returns a prover for g, or nil if g has an operation that it cannot expand.
func New(g *factorable.Graph, poller *halt.Poller) *Prover {
	if slices.ContainsFunc(g.Nodes, func(n factorable.Node) bool { return n.Kind == factorable.Other }) {
		return nil
	}
	p := &Prover{expansion: newExpansion(g), weights: make([]float64, g.Cost+1), near: make(interval.Box, len(g.Nodes))}
	p.idle = slices.Repeat([]bool{true}, g.N)
	var blocks []cholesky.Block
	mark := func(u, v []int32) {
		if len(u)*len(v) <= longest*longest {
			blocks = append(blocks, cholesky.Block{Rows: u, Columns: v})
		}
	}
	for k, node := range g.Nodes {
		if k > g.N && node.Kind != factorable.Sum {
			_, u, v := p.remainder(k)
			mark(g.Nodes[u].Support, g.Nodes[v].Support)
			p.operations = append(p.operations, k)
			for _, j := range node.Support {
				p.idle[j] = false
			}
		}
	}
	for _, row := range g.Rows[:g.Cost] {
		if p.stiffens(&row) {
			mark(row.Support, row.Support)
		}
	}
	variables := make([]int32, g.N)
	for j := range variables {
		variables[j] = int32(j)
	}
	p.residual, p.unit = newSlopes(variables), newSlopes([]int32{int32(g.N)})
	p.unit.of[0] = one
	p.unit.centre()
	n := g.N + 1
	p.form = form{matrix: cholesky.New(n, g.N, blocks, poller), diagonal: make([]float64, n),
		scales: make([]float64, n), errors: make([]float64, n), uses: make([]int, n)}
	return p
}

// stiffens reports whether a row is short enough for its square to be worth its entries.
func (p *Prover) stiffens(row *factorable.Row) bool { return len(row.Support) <= longest/2 }

// Work returns the work done so far, in interval operations.
func (p *Prover) Work() int {
	if p.matrix == nil {
		return p.work
	}
	return p.work + p.matrix.Work
}

// MoveTo takes a local solution, with a multiplier for each constraint and a positive one
// for the cost. Refutes may be called only after it has reported true.
func (p *Prover) MoveTo(x, multipliers []float64) bool {
	for i, m := range multipliers {
		// A sign that asks for a side that the constraint lacks would prove nothing.
		allowed := p.Rows[i].Range.Outer
		if p.weights[i] = m; i < p.Cost && (m > 0 && allowed.Hi() > math.MaxFloat64 || m < 0 && allowed.Lo() < -math.MaxFloat64) {
			p.weights[i] = 0
		}
	}
	p.point = append(p.point[:0], x[:p.N]...)
	return p.weights[p.Cost] > 0 && (p.expand(true) || p.expand(false))
}

func (p *Prover) expand(wholes bool) bool {
	p.expanded = p.moveTo(p.point, p.weights, wholes)
	return p.expanded
}

// hasWholes reports whether the expansion differs from one without wholes.
func (p *Prover) hasWholes() bool {
	return slices.ContainsFunc(p.operations, func(k int) bool { return p.tangent[k] && !p.composites[k].IsNorm })
}

// Refutes reports whether it is proved that no feasible point whose nodes lie in box costs
// less than cutoff.
func (p *Prover) Refutes(box interval.Box, cutoff float64) bool {
	// Composites are taken whole until that first fails.
	return p.expanded && (p.refutes(box, cutoff) || p.hasWholes() && p.expand(false) && p.refutes(box, cutoff))
}

func (p *Prover) refutes(box interval.Box, cutoff float64) bool {
	spare := p.rowValues[p.Cost].Sub(interval.Point(cutoff)).Mul(interval.Point(p.weights[p.Cost]))
	if spare.IsEmpty() {
		return false
	}
	p.cover(box)
	convex, bounded := true, true
	for _, k := range p.operations {
		c, u, v := p.remainder(k)
		positive := c == interval.Interval{} || u == v && c.Lo() >= 0
		convex = convex && (positive || p.isQuadratic(k))
		bounded = bounded && (positive || c.Lo() > -moderate) && (!p.tangent[k] || p.composites[k].HoldsOn(box))
	}
	if !bounded {
		return false
	}
	if !convex {
		p.differentiate(box)
		return p.prove(box, spare, true, 0)
	}
	// A long reach suits a curvature that fades slowly, as an entropy's does.
	return slices.ContainsFunc([]float64{0, 1, 0.02, 1000}, func(reach float64) bool { return p.prove(box, spare, false, reach) })
}

// isQuadratic reports whether node k leaves a term with constant coefficients.
func (p *Prover) isQuadratic(k int) bool {
	node := &p.Nodes[k]
	_, u, v := p.remainder(k)
	return p.linear[u] && p.linear[v] && (node.Kind == factorable.Product || node.Curve.IsSquare())
}

// prove shows that spare + gradient·d + the operations' terms − Σ multiplier·(row's distance)
// is nowhere negative. Terms whose slopes vary count only if varying is set; otherwise they
// are positive, and are left out.
//
// With a positive reach, what is left is first shown to be a convex function F of d. Then it is
// bounded only within that part of the variables' sizes from the point, where its curvature
// is better and every variable has bounds, and shown to exceed F(0) on the rim of that
// region. Beyond the rim it can only rise.
func (p *Prover) prove(box interval.Box, spare interval.Interval, varying bool, reach float64) bool {
	p.reset()
	for _, k := range p.operations {
		if (reach == 0 || p.isQuadratic(k)) && !p.addTerm(k, varying) {
			return false
		}
	}
	if spare = p.addRows(box, spare, varying); spare.IsEmpty() || spare.Lo() <= 0 { // empty after an infinite price
		return false
	}
	if reach > 0 {
		if !p.squares && !p.isSemidefinite() {
			return false
		}
		box = p.restrict(box, reach, spare.Hi())
	}
	left, absorbed := p.addVariables(box, spare.Lo())
	switch {
	case !(left > 0):
		return false
	case absorbed && p.squares && reach == 0:
		return true
	}
	p.residual.centre()
	p.products = append(p.products, product{c: 1, u: &p.residual, v: &p.unit})
	p.diagonal[p.N] = left
	return p.residual.moderate && p.isSemidefinite()
}

func (p *Prover) addTerm(k int, varying bool) bool {
	c, u, v := p.remainder(k)
	constant := p.linear[u] && p.linear[v]
	p.work += 10
	return !constant && !varying || p.add(c, &p.slopes[u], &p.slopes[v], !constant)
}

// restrict returns the box of the linear nodes near the point, and adds the curves' terms on
// it. It lowers the form so that, on the rim, that amounts to more than rise.
func (p *Prover) restrict(box interval.Box, reach, rise float64) interval.Box {
	for k := range p.Nodes {
		x := box[k].Hull(p.values[k])
		if node := &p.Nodes[k]; k < p.N {
			radius := float64(reach * max(1, p.values[k].Mag()))
			near := p.values[k].Add(interval.New(-radius, radius))
			if p.idle[k] && price(p.adjoints[k].Neg(), 0, box[k].Sub(p.values[k])) < rise/float64(4*p.N) {
				// It needs no curvature, and has none to pay for a rim.
				near = x
			}
			if !x.Subset(near) {
				p.diagonal[k] = -interval.Point(rise).Div(interval.Sqr(interval.Point(radius))).Hi()
			}
			x = x.Intersect(near)
		} else if k > p.N && p.linear[k] {
			x = x.Intersect(p.sum(&node.Linear, p.near))
		}
		p.near[k] = x
	}
	for _, k := range p.operations {
		if _, u, v := p.remainder(k); u == v && p.linear[u] && !p.isQuadratic(k) && !p.tangent[k] {
			if c := p.adjoints[k].Mul(p.halfBend(k, p.near[u])); c.Lo() > 0 {
				p.add(c, &p.slopes[u], &p.slopes[u], false)
			}
		}
	}
	return p.near
}

// addRows takes off spare the most that each multiplier times its row's distance t can be.
// Where t is bounded, some weight times t² costs little more, and is added to the form: an
// equation or an active inequality thus lends the curvature that the Lagrangian lacks across it.
func (p *Prover) addRows(box interval.Box, spare interval.Interval, varying bool) interval.Interval {
	share, scale := 0.2*spare.Lo()/float64(p.Cost), max(spare.Lo(), p.curvature())
	for i := range p.Cost {
		row, s := &p.Rows[i], &p.rowSlopes[i]
		t := p.sum(&row.Linear, box).Intersect(row.Range.Outer).Sub(p.rowValues[i])
		linear, weight := p.isLinear(&row.Linear), 0.0
		if p.stiffens(row) && (linear || varying) {
			// A stiffer row would drown the rest in its errors.
			stiffest, size := 10.0, p.size(s)
			if linear {
				stiffest = 1e5
			}
			weight = min(affordable(p.weights[i], t, share), stiffest*scale/size/size, moderate)
		}
		if weight > 0 {
			p.add(interval.Point(weight), s, s, !linear)
		} else {
			weight = 0
		}
		spare = spare.Sub(interval.Point(price(interval.Point(p.weights[i]), weight, t)))
		p.work += 60
	}
	return spare
}

// size returns about how much a function with these slopes changes with its variables.
func (p *Prover) size(s *slopes) (size float64) {
	for k, j := range s.support {
		size = max(size, math.Abs(s.mid[k])*max(1, p.values[j].Mag()))
	}
	return size
}

// curvature returns about how much the largest product does.
func (p *Prover) curvature() (most float64) {
	for _, t := range p.products {
		most = max(most, math.Abs(t.c)*p.size(t.u)*p.size(t.v))
	}
	return most
}

// addVariables does for the variables what addRows does for the rows, with multipliers that
// absorb as much of the gradient as is cheap. It returns what is left of spare, and whether
// they absorbed all.
func (p *Prover) addVariables(box interval.Box, spare float64) (left float64, absorbed bool) {
	share := 0.3 * spare / float64(p.N)
	absorbed = true
	for j, x := range box[:p.N] {
		t, gradient := x.Sub(p.values[j]), p.adjoints[j]
		multiplier := gradient.Neg()
		if p.residual.of[j] = (interval.Interval{}); !(price(multiplier, 0, t) <= share) {
			part := min(1, share/price(interval.Point(multiplier.Mid()), 0, t))
			if !(part >= 0) {
				part = 1
			}
			multiplier = interval.Point(part * multiplier.Mid())
			p.residual.of[j], absorbed = gradient.Add(multiplier), false
		}
		weight := min(affordable(multiplier.Mid(), t, share), moderate)
		p.diagonal[j] = round.AddDown(p.diagonal[j], weight)
		spare = round.SubDown(spare, price(multiplier, weight, t))
	}
	p.work += 80 * p.N
	return spare, absorbed
}

// price bounds multiplier·t + weight·t² from above. That is convex, so it is largest at an
// end. The weight is 0 if t is unbounded.
func price(multiplier interval.Interval, weight float64, t interval.Interval) float64 {
	if weight == 0 {
		return multiplier.Mul(t).Hi()
	}
	at := func(end float64) float64 {
		x := interval.Point(end)
		return multiplier.Mul(x).Add(interval.Point(weight).Mul(interval.Sqr(x))).Hi()
	}
	return max(at(t.Lo()), at(t.Hi()))
}

// affordable returns about the largest weight that adds share to the price.
func affordable(multiplier float64, t interval.Interval, share float64) float64 {
	lo, hi := float64(multiplier*t.Lo()), float64(multiplier*t.Hi())
	most := max(lo, hi) + share
	if weight := min((most-lo)/t.Lo()/t.Lo(), (most-hi)/t.Hi()/t.Hi()); weight > 0 && t.IsBounded() {
		return weight
	}
	return 0
}
