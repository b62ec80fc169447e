package factorable

import (
	"math/big"
	"slices"

	"github.com/runbench/runbench/solver/expr"
	"github.com/runbench/runbench/solver/interval"
)

// powers says that a node is scale·Π baseᵢ^exponentᵢ, with a positive scale, wherever it is
// defined and no base is negative.
type powers struct {
	bases     []int32
	exponents []*big.Rat
	scale     interval.Interval
	// integral tells that no root was taken on the way, so that this holds for any signs.
	integral bool
	visits   int
}

// powersOf returns nil unless node k is a product of powers of several nodes.
func (g *Graph) powersOf(k int) *powers {
	p := &powers{scale: unit, integral: true}
	if p.gather(g, int32(k), big.NewRat(1, 1)); len(p.bases) < 2 || p.visits > maxMonomial {
		return nil
	}
	return p
}

// gather multiplies by node k to the given power.
func (p *powers) gather(g *Graph, k int32, power *big.Rat) {
	times := func(r *big.Rat) *big.Rat {
		p.integral = p.integral && r.IsInt()
		return new(big.Rat).Mul(power, r)
	}
	if p.visits++; p.visits > maxMonomial {
		return
	}
	switch node := &g.Nodes[k]; {
	case node.Kind == Product:
		p.gather(g, node.Args[0], power)
		p.gather(g, node.Args[1], power)
	case node.Kind == Quotient:
		p.gather(g, node.Args[0], power)
		p.gather(g, node.Args[1], new(big.Rat).Neg(power))
	case node.Curve.op == expr.OpPown:
		p.gather(g, node.Args[0], times(big.NewRat(int64(node.Curve.exponent), 1)))
	case node.Curve.op == expr.OpSqrt:
		p.gather(g, node.Args[0], times(big.NewRat(1, 2)))
	case node.exactPower != nil:
		p.gather(g, node.Args[0], times(node.exactPower))
	case node.Kind == Sum && len(node.Args) == 1 && node.Coefficients[0].Lo() > 0 && node.Constant == (interval.Interval{}):
		p.scale = p.scale.Mul(interval.Pow(node.Coefficients[0], interval.FromRat(power)))
		p.gather(g, node.Args[0], power)
	case slices.Contains(p.bases, k):
		at := slices.Index(p.bases, k)
		p.exponents[at] = new(big.Rat).Add(p.exponents[at], power)
	default:
		p.bases, p.exponents = append(p.bases, k), append(p.exponents, power)
	}
}

// degree returns the sum of the exponents, and how many of them are positive.
func (p *powers) degree() (sum *big.Rat, positive int) {
	sum = new(big.Rat)
	for _, e := range p.exponents {
		if sum.Add(sum, e); e.Sign() > 0 {
			positive++
		}
	}
	return sum, positive
}
