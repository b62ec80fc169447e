package relax

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/internal/form/affine"
	"github.com/runbench/runbench/solver/internal/form/planted"
	"github.com/runbench/runbench/solver/internal/form/tape"
	"github.com/runbench/runbench/solver/internal/linear/lp"
	"github.com/runbench/runbench/solver/interval"
)

// admits reports whether the rows that add gives hold at a point. The columns are fixed
// there, so each row is judged alone, with none of the slack of a combination.
func admits(point []float64, add func(*lp.Program)) bool {
	var p lp.Program
	p.Reset(planted.At(point))
	add(&p)
	return !p.Refuted() && p.Hull(p.Columns(), lp.HullOptions{MinGain: 1e-12})
}

// 3x − 2y = 19 at (5, −2), where both coefficients are at an end of their intervals.
func TestALineHoldsForEveryCoefficient(t *testing.T) {
	inf := math.Inf(1)
	for _, coefficients := range []interval.Box{{interval.New(3, 4), interval.New(-3, -2)}, {interval.New(2, 3), interval.New(-2, -1)}} {
		for _, box := range []interval.Box{
			{interval.New(1, 5), interval.New(-2, 1)},
			{interval.New(5, inf), interval.New(-inf, -2)},
			{interval.New(-inf, 5), interval.New(-2, inf)},
		} {
			line := Line{Columns: []int32{0, 1}, Coefficients: coefficients, Range: interval.Point(19)}
			if !admits([]float64{5, -2}, func(p *lp.Program) { line.Add(p, box, 0) }) {
				t.Errorf("the coefficients %v on %v cut off a solution", coefficients, box)
			}
		}
	}
}

func checkRelaxations(t *testing.T, env *engine.Env, box interval.Box, point []float64) {
	t.Helper()
	for _, r := range []engine.Relaxation{
		NewXTaylor(env, Policy{Draws: 1, Opposite: true}, tape.Gradient),
		NewAffine(env, affine.Rules{Variant: affine.AF}),
		NewQuad(env),
	} {
		feasible := false
		if !admits(point, func(p *lp.Program) { feasible = r.Relax(p, box, nil) }) || !feasible {
			t.Fatalf("%T of %v on %v cuts off %v", r, env.Problem.Constraints, box, point)
		}
	}
}

// A constant that is an interval makes the value at a corner as doubtful as rounding does,
// but far more.
func TestRelaxationsHoldForEveryConstant(t *testing.T) {
	for _, equation := range []string{"x^2+c=4", "x^2+c=5", "c*x^2=4", "c*x^2=0"} {
		env := envOf(t, "constants c in [0,1]; variables x in [1,2]; constraints "+equation+"; end")
		checkRelaxations(t, env, env.Domain, []float64{2})
	}
}

// Planes touch at the corners, and the errors of lines are greatest there.
func TestRelaxationsHoldAtACorner(t *testing.T) {
	for seed := range uint64(1500) {
		r := rand.New(rand.NewPCG(seed, 5))
		p, point := planted.System(r)
		box := planted.Box(r, point)
		for j, x := range box {
			box[j] = interval.Point(point[j]).Hull(interval.Point(x.Mid()))
		}
		checkRelaxations(t, engine.NewEnv(t.Context(), engine.Compile(p), 1e-8, seed), box, point)
	}
}
