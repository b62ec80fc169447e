package symbolic

import (
	"math/big"

	"github.com/runbench/runbench/solver/expr"
)

// MarkAperiodic marks each variable of e but those by which a step of 2π surely changes nothing:
// they occur only as whole multiples in the argument of a sine or cosine. It walks e as a tree.
func MarkAperiodic(e *expr.Expr, marks []bool) {
	switch e.Op() {
	case expr.OpVar:
		marks[e.Index()] = true
	case expr.OpSin, expr.OpCos:
		EachTerm(big.NewRat(1, 1), e.Args()[0], func(c *big.Rat, term *expr.Expr) {
			if term.Op() != expr.OpVar || !c.IsInt() {
				MarkAperiodic(term, marks)
			}
		})
	default:
		for _, a := range e.Args() {
			MarkAperiodic(a, marks)
		}
	}
}
