package factorable

import (
	"math/big"
	"slices"

	"github.com/runbench/runbench/solver/expr"
	"github.com/runbench/runbench/solver/interval"
)

// A Composite is a node that is convex or concave in some nodes below it, its bases, although
// the operations in between are not. These are known, for positive c:
//
//	√(c₀ + Σ cᵢ·uᵢ²)       convex
//	ln(c₀ + Σ cᵢ·exp uᵢ)   convex
//	c·Π uᵢ^pᵢ, for u ≥ 0   convex if no p is positive, or one is and Σ p ≥ 1, as in x²/y;
//	                       concave if all are and Σ p ≤ 1, as in a geometric mean
type Composite struct {
	Bases     []int32
	Curvature float64 // 1 for convex, -1 for concave
	IsNorm    bool

	node    int
	weights []interval.Interval // the c, or the p
	// unsigned lists the bases that must not be negative.
	unsigned []int32
	// sum, for a logarithm, is its argument, and terms are the exponentials.
	sum   int32
	terms []int32
}

// Composite returns nil unless node k is one.
func (g *Graph) Composite(k int) *Composite {
	switch node := &g.Nodes[k]; {
	case node.Curve.op == expr.OpSqrt && g.isPositiveSum(node.Args[0], square):
		c := g.overSum(k)
		c.IsNorm, c.terms = true, nil
		return c
	case node.Curve == Curve{op: expr.OpLog} && g.isPositiveSum(node.Args[0], Curve{op: expr.OpExp}):
		return g.overSum(k)
	case node.Kind == Sum:
		return nil
	}
	return compositeOf(k, g.powersOf(k))
}

// isPositiveSum reports whether node k adds up nodes of one curve, with no negative weight or constant.
func (g *Graph) isPositiveSum(k int32, curve Curve) bool {
	sum := &g.Nodes[k]
	return sum.Kind == Sum && sum.Constant.Lo() >= 0 &&
		!slices.ContainsFunc(sum.Args, func(a int32) bool { return g.Nodes[a].Curve != curve }) &&
		!slices.ContainsFunc(sum.Coefficients, func(c interval.Interval) bool { return c.Lo() < 0 })
}

func (g *Graph) overSum(k int) *Composite {
	sum := g.Nodes[k].Args[0]
	c := &Composite{Curvature: 1, node: k, weights: g.Nodes[sum].Coefficients, sum: sum, terms: g.Nodes[sum].Args}
	for _, term := range c.terms {
		c.Bases = append(c.Bases, g.Nodes[term].Args[0])
	}
	return c
}

func compositeOf(k int, p *powers) *Composite {
	if p == nil {
		return nil
	}
	c := &Composite{Bases: p.bases, Curvature: 1, node: k}
	degree, positive := p.degree()
	switch excess := degree.Cmp(big.NewRat(1, 1)); {
	case positive == 0, positive == 1 && excess >= 0:
	case positive == len(p.bases) && excess <= 0:
		c.Curvature = -1
	default:
		return nil
	}
	for i, e := range p.exponents {
		c.weights = append(c.weights, interval.FromRat(e))
		// An even power is one of |u|, in which the product is convex and rises.
		if even := p.integral && e.Sign() > 0 && e.Num().Bit(0) == 0; !even {
			c.unsigned = append(c.unsigned, p.bases[i])
		}
	}
	return c
}

// HoldsOn reports whether the bases' sides of box lie where the curvature is known.
func (c *Composite) HoldsOn(box interval.Box) bool {
	return !slices.ContainsFunc(c.unsigned, func(u int32) bool { return !(box[u].Lo() >= 0) })
}

// IsSmoothAt reports whether [Composite.Partial] applies where the nodes have the values v.
func (c *Composite) IsSmoothAt(v interval.Box) bool {
	switch {
	case c.IsNorm:
		return v[c.node].Lo() > 0
	case c.terms != nil:
		return v[c.sum].Lo() > 0
	}
	return c.HoldsOn(v) && !slices.ContainsFunc(c.Bases, func(u int32) bool { return v[u].Contains(0) })
}

// Partial encloses the derivative in the i-th base.
func (c *Composite) Partial(i int, v interval.Box) interval.Interval {
	switch {
	case c.IsNorm:
		return c.weights[i].Mul(v[c.Bases[i]]).Div(v[c.node])
	case c.terms != nil:
		return c.weights[i].Mul(v[c.terms[i]]).Div(v[c.sum])
	}
	return c.weights[i].Mul(v[c.node]).Div(v[c.Bases[i]])
}
