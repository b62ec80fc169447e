package relax

import (
	"math"
	"testing"

	"github.com/runbench/runbench/instances"
	"github.com/runbench/runbench/solver/expr"
	"github.com/runbench/runbench/solver/internal/base/bitset"
	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/internal/form/affine"
	"github.com/runbench/runbench/solver/interval"
)

// The example that ends Ninin and Messine's slides, which give two decimals.
func TestAffineLowerBound(t *testing.T) {
	env := envOf(t, `variables x1 in [1,1.5]; x2 in [4.5,5]; x3 in [3.5,4]; x4 in [1,1.5]; cost;
		constraints x1*x2*x3*x4 >= 25; x1^2+x2^2+x3^2+x4^2 = 40; x3+(x1+x2+x3)*x1*x4 - cost = 0; end`)
	env.Objective = 4
	hull := Hull{Env: env, Relaxations: []engine.Relaxation{NewAffine(env, affine.Rules{Variant: affine.AF1})}, ObjectiveOnly: true}
	b := env.Domain.Clone()
	if !hull.Contract(b, engine.Call{}) || math.Abs(b[4].Lo()-14.15) > 0.01 {
		t.Errorf("cost in %v, want a lower bound of 14.15", b[4])
	}
}

func TestAffineHullsOfWorkedExamples(t *testing.T) {
	// The sum of the two equations is 2x = 1, once the errors of sin(y·z) cancel.
	const twins = "variables x in [-9,9]; y in [-9,9]; z in [-9,9]; constraints x+sin(y*z)=1; x-sin(z*y)=0; end"
	for _, tc := range []struct {
		name, model string
		rules       affine.Rules
		want        interval.Interval
	}{
		// On [1, 3], x² is in 4x + [−4, −3]; on [0, 4], √x is in x/2 + [0, 1/2].
		{"square", "variables x in [1,3]; constraints x^2=4; end", affine.Rules{}, interval.New(1.75, 2)},
		{"partly undefined", "variables x in [-4,4]; constraints sqrt(x)=1; end", affine.Rules{}, interval.New(1, 2)},
		{"undefined", "variables x in [-4,-1]; constraints sqrt(x)=1; end", affine.Rules{}, interval.Empty()},
		{"pole", "variables x in [-1,1]; constraints 1/x=2; end", affine.Rules{}, interval.New(-1, 1)},
		{"unbounded but linear", "variables x; y in [1,3]; constraints x=y^2; end", affine.Rules{}, interval.New(0, 9)},
		{"errors apart", twins, affine.Rules{}, interval.New(0, 1)},
		{"errors shared", twins, affine.Rules{Shared: true}, interval.Point(0.5)},
	} {
		env := envOf(t, tc.model)
		hull := Hull{Env: env, Relaxations: []engine.Relaxation{NewAffine(env, tc.rules)}}
		b := env.Domain.Clone()
		if !hull.Contract(b, engine.Call{}) {
			b[0] = interval.Empty()
		}
		if !tc.want.Subset(b[0]) || !b[0].Subset(tc.want.Add(interval.New(-1e-12, 1e-12))) {
			t.Errorf("%s: got %v, want %v", tc.name, b[0], tc.want)
		}
	}
}

func TestAffineUsesOnlyItsSubset(t *testing.T) {
	env := envOf(t, "variables x in [1,3]; constraints x^2=4; ln(-x^2)=0; end")
	only := bitset.New(2)
	only.Add(0)
	hull := Hull{Env: env, Relaxations: []engine.Relaxation{NewAffine(env, affine.Rules{Ranges: true})}}
	if b := env.Domain.Clone(); !hull.Contract(b, engine.Call{Only: only}) || !b[0].Contains(2) {
		t.Errorf("got %v, want a box around 2", b)
	}
}

func BenchmarkAffine(b *testing.B) {
	for _, name := range []string{"coprin/katsura-12", "coprin/trigexp2-9", "coconut/ex6_2_10", "coconut/ex7_2_3"} {
		instance, err := instances.Load(name)
		if err != nil {
			b.Fatal(err)
		}
		problem := *instance.Problem
		if problem.Objective != nil {
			problem.AddEquation(problem.Objective, expr.Number(0))
		}
		env := engine.NewEnv(b.Context(), engine.Compile(&problem), 1e-8, 1)
		box := env.Domain.Clone()
		for j, x := range box {
			box[j] = interval.New(x.Mid(), x.Mid()+x.Rad()/16)
		}
		a := NewAffine(env, affine.Rules{Ranges: true})
		b.Run(name, func(b *testing.B) {
			before := a.program.Work()
			for b.Loop() {
				a.program.Load(box)
				for i := range a.lines {
					a.program.Row(i)
				}
			}
			b.ReportMetric(float64(a.program.Work()-before)/float64(b.N), "work/op")
		})
	}
}
