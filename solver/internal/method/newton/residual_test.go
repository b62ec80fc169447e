package newton

import (
	"math/rand/v2"
	"testing"

	"github.com/runbench/runbench/solver/expr"
	"github.com/runbench/runbench/solver/internal/form/planted"
	"github.com/runbench/runbench/solver/interval"
)

func TestRationalEvaluationMeetsThePlantedValue(t *testing.T) {
	for seed := range uint64(5000) {
		r := rand.New(rand.NewPCG(seed, 8))
		e, point := planted.Expr(r, 3, 1+r.IntN(4), seed%2 == 0), planted.Point(r, 3)
		if want, ok := planted.Value(e, point); ok && evaluate(e, point).enclosure().Intersect(want).IsEmpty() {
			t.Errorf("%v at %v: got %v, want %v", e, point, evaluate(e, point).enclosure(), want)
		}
	}
}

func TestRationalEvaluationCancelsExactlyAndKeepsWhatIsUnknown(t *testing.T) {
	x, unknown := expr.Var(0), expr.Const(interval.New(1, 2))
	shifted := expr.Add(x, expr.Number(1024))
	for e, want := range map[*expr.Expr]interval.Interval{
		expr.Sub(expr.Sub(expr.Pown(shifted, 2), expr.Mul(x, x)), expr.Number(1<<20)):                                  interval.Point(0x1p-59),
		expr.Sub(expr.Mul(expr.Add(expr.Sub(x, x), unknown), expr.Add(expr.Sub(shifted, x), unknown)), expr.Sub(x, x)): interval.New(1025, 2052),
	} {
		if got := evaluate(e, []float64{0x1p-70}).enclosure(); got != want {
			t.Errorf("%v: got %v, want %v", e, got, want)
		}
	}
}
