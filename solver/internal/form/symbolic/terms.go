package symbolic

import (
	"math/big"

	"github.com/runbench/runbench/solver/expr"
)

// EachTerm writes c·e as a sum of rational multiples of terms, and visits those.
func EachTerm(c *big.Rat, e *expr.Expr, visit func(c *big.Rat, term *expr.Expr)) {
	times := func(r *big.Rat) *big.Rat { return r.Mul(r, c) }
	switch a, op := e.Args(), e.Op(); {
	case op == expr.OpAdd:
		EachTerm(c, a[0], visit)
		EachTerm(c, a[1], visit)
	case op == expr.OpSub || op == expr.OpNeg:
		if op == expr.OpSub {
			EachTerm(c, a[0], visit)
		}
		EachTerm(new(big.Rat).Neg(c), a[len(a)-1], visit)
	case op == expr.OpMul && a[0].Exact() != nil:
		EachTerm(times(a[0].Exact()), a[1], visit)
	case op == expr.OpMul && a[1].Exact() != nil:
		EachTerm(times(a[1].Exact()), a[0], visit)
	case op == expr.OpDiv && a[1].Exact() != nil && a[1].Exact().Sign() != 0:
		EachTerm(new(big.Rat).Quo(c, a[1].Exact()), a[0], visit)
	default:
		visit(c, e)
	}
}
