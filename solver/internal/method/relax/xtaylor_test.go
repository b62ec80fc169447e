package relax

import (
	"math"
	"testing"

	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/internal/form/tape"
	"github.com/runbench/runbench/solver/internal/linear/lp"
	"github.com/runbench/runbench/solver/interval"
	"github.com/runbench/runbench/solver/model/minibex"
)

func envOf(t *testing.T, src string) *engine.Env {
	t.Helper()
	p, err := minibex.Parse("test", []byte(src))
	if err != nil {
		t.Fatal(err)
	}
	return engine.NewEnv(t.Context(), engine.Compile(p), 1e-8, 1)
}

// The example of section 2 of the X-Newton paper.
func TestMidpointTaylorForm(t *testing.T) {
	env := envOf(t, "variables x in [-1,3]; y in [-1,5]; constraints 3*x^2+y^2+x*y=0; end")
	f, box, middle := env.Constraints[0], env.Domain, []float64{1, 2}
	if got, _ := f.Eval(box); !got.Equal(interval.New(-5, 67)) {
		t.Errorf("natural form %v, want [-5, 67]", got)
	}
	row := make([]interval.Interval, 2)
	got, _ := f.Expand(tape.Gradient, box, middle, row)
	for j, a := range row {
		got = got.Add(a.Mul(box[j].Sub(interval.Point(middle[j]))))
	}
	if !got.Equal(interval.New(-76, 94)) {
		t.Errorf("Taylor form %v, want [-76, 94]", got)
	}
}

func TestHullsOfWorkedExamples(t *testing.T) {
	// On [1, 3] the rows of x² = 4 are 1 + [2, 6](x − 1) ∋ 4 and 9 + [2, 6](x − 3) ∋ 4. The
	// slopes are [2, 4] from 1 and [4, 6] from 3.
	const square = "variables x in [1,3]; constraints x^2=4; end"
	// Below x³ on [0, 2] lie 0 and 8 + 12(x − 2); at x = 1 the first is the higher.
	const cube = "variables x in [0,2]; constraints x^3<=2; end"
	pair := Policy{Draws: 1, Opposite: true}
	for _, tc := range []struct {
		name, model string
		policy      Policy
		form        tape.Form
		lo, hi      float64
	}{
		{"opposite corners", square, pair, tape.Hansen, 1.5, 13. / 6},
		{"shared corners", square, Policy{Draws: 1, Opposite: true, Shared: true}, tape.Hansen, 1.5, 13. / 6},
		{"slopes", square, pair, tape.Slopes, 1.75, 13. / 6},
		{"best corner", cube, Policy{Best: true}, tape.Hansen, 0, 2},
		{"best and opposite", cube, Policy{Best: true, Opposite: true}, tape.Hansen, 0, 1.5},
		{"best above", "variables x in [0,2]; constraints x^3>=2; end", Policy{Best: true}, tape.Hansen, 0, 2},
		{"half-line", "variables x in [1,oo]; constraints x^2<=4; end", pair, tape.Hansen, 1, 2.5},
		{"decimals on half-lines", "variables x in [0,oo]; y in [0,oo]; constraints 0.1*x+0.3*y=1; end", pair, tape.Hansen, 0, 10},
		{"pole", "variables x in [-1,1]; constraints 1/x=2; end", pair, tape.Hansen, -1, 1},
	} {
		env := envOf(t, tc.model)
		hull := Hull{Env: env, Relaxations: []engine.Relaxation{NewXTaylor(env, tc.policy, tc.form)}}
		b := env.Domain.Clone()
		if !hull.Contract(b, engine.Call{}) || math.Abs(b[0].Lo()-tc.lo) > 1e-12 || math.Abs(b[0].Hi()-tc.hi) > 1e-12 {
			t.Errorf("%s: got %v, want [%v, %v]", tc.name, b[0], tc.lo, tc.hi)
		}
	}
}

func TestRowsPerPolicy(t *testing.T) {
	env := envOf(t, "variables x in [1,3]; y in [1,3]; constraints x*y=4; x-y=0; end")
	for policy, want := range map[Policy]int{
		{Draws: 1}: 3, {Draws: 4}: 9, {Draws: 1, Opposite: true}: 5, {Draws: 2, Opposite: true}: 9,
		{Best: true}: 3, {Best: true, Opposite: true}: 5,
	} {
		var p lp.Program
		p.Reset(env.Domain)
		if NewXTaylor(env, policy, tape.Hansen).Relax(&p, env.Domain, nil); p.Rows() != want {
			t.Errorf("%+v gives %d rows, want %d", policy, p.Rows(), want)
		}
	}
}

func TestActiveConstraintsComeFromTheDuals(t *testing.T) {
	env := envOf(t, `variables x in [0,4]; y in [0,4]; z in [0,4];
		constraints x+y=2; x+z<=7; x-y=0; end`)
	hull := Hull{Env: env, Relaxations: []engine.Relaxation{NewXTaylor(env, Policy{Draws: 1}, tape.Hansen)}}
	call := engine.Call{Active: env.NewSet(), Threshold: 0.1}
	b := env.Domain.Clone()
	hull.Contract(b, call)
	if !call.Active.Has(0) || call.Active.Has(1) || !call.Active.Has(2) {
		t.Errorf("active set %b, want constraints 0 and 2", call.Active)
	}
	if n := testing.AllocsPerRun(10, func() { copy(b, env.Domain); hull.Contract(b, call) }); n != 0 {
		t.Errorf("%v allocations per hull", n)
	}
}
