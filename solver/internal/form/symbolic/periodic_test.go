package symbolic

import (
	"math/big"
	"testing"

	"github.com/runbench/runbench/solver/expr"
)

func TestOnlyWholeMultiplesOfAnAngleArePeriodic(t *testing.T) {
	x, y := expr.Var(0), expr.Var(1)
	sin := func(e *expr.Expr) *expr.Expr { return expr.Apply(expr.OpSin, e) }
	for e, want := range map[*expr.Expr][2]bool{
		sin(expr.Sub(expr.Mul(expr.Number(3), x), y)):                  {false, false},
		sin(expr.Add(expr.Mul(expr.Rational(big.NewRat(1, 2)), x), y)): {true, false},
		sin(expr.Add(expr.Pown(x, 2), expr.Apply(expr.OpCos, y))):      {true, false},
		sin(expr.Mul(x, y)):                          {true, true},
		expr.Mul(y, sin(x)):                          {false, true},
		expr.Add(sin(x), expr.Apply(expr.OpSinh, x)): {true, false},
	} {
		var got [2]bool
		if MarkAperiodic(e, got[:]); got != want {
			t.Errorf("%v: marked %v, want %v", e, got, want)
		}
	}
}
