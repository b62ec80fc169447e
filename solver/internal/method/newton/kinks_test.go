package newton

import (
	"strings"
	"testing"

	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/interval"
	"github.com/runbench/runbench/solver/model/minibex"
)

func TestARootOnAKinkOfSeveralEquations(t *testing.T) {
	// Both equations hold where F and G vanish.
	const system = "variables x; y; constraints F - 0.9*G = 0; G - 0.9*F = 0; end"
	for _, tc := range []struct {
		f, g   string
		proved bool
	}{
		{"max(x - 1, 3*(x - 1))", "min(y - 2, 2*(y - 2))", true},
		{"(2*(x - 1) + abs(x - 1))", "(3*(y - 2) + abs(min(y - 2, 0)))", true},
		{"abs(x - 1)", "(y - 2)", false},                         // not regular
		{"max(x - 1, 0)", "min(y - 2, 2*(y - 2))", false},        // a half-line of roots
		{"(abs(x - 1) - 1e-10)", "min(y - 2, 2*(y - 2))", false}, // two roots
	} {
		p, err := minibex.Parse("test", []byte(strings.NewReplacer("F", tc.f, "G", tc.g).Replace(system)))
		if err != nil {
			t.Fatal(err)
		}
		o := New(engine.NewEnv(t.Context(), engine.Compile(p), 1e-8, 1))
		b, region, root := interval.Box{interval.New(1-1e-9, 1+2e-9), interval.New(2-1e-9, 2+1e-9)}, o.env.NewBox(), o.env.NewBox()
		if o.Certify(b, region, root) {
			t.Errorf("%s, %s: proved without unfolding", tc.f, tc.g)
		}
		proved := o.CertifyOnKinks(b, region, root)
		if proved != tc.proved || proved && (!b.Subset(region) || !root[0].Contains(1) || !root[1].Contains(2)) {
			t.Errorf("%s, %s: proved %v, with %v in %v", tc.f, tc.g, proved, root, region)
		}
	}
}
