package unsat

import (
	"context"
	"encoding/csv"
	"io"
	"math/big"
	"strings"
	"testing"

	"github.com/runbench/runbench/instances"
	"github.com/runbench/runbench/internal/catalog"
	"github.com/runbench/runbench/internal/sharedtest"
	"github.com/runbench/runbench/solver"
	"github.com/runbench/runbench/solver/model"
	"github.com/runbench/runbench/solver/model/minibex"
)

func parse(t *testing.T, source string) *model.Problem {
	t.Helper()
	p, err := minibex.Parse("test", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// On this circle, 3x + 4y runs from -5 to 5.
const circle = "variables x in [-2, 2]; y in [-2, 2]; minimize 3*x + 4*y; constraints x^2 + y^2 = 1; end"

func TestSystemHasNoSolution(t *testing.T) {
	for _, sign := range []float64{-1, 1} {
		p := parse(t, circle)
		p.Maximize = sign > 0
		bound, err := Bound(t.Context(), p, io.Discard)
		if err != nil {
			t.Fatal(err)
		}
		if beyond := sign*bound - 5; beyond < 0 || beyond > 1e-6 {
			t.Errorf("bound %v, want just beyond %v", bound, 5*sign)
		}
		// A bound a little short of the optimum shows that the system is only just unsatisfiable.
		for limit, want := range map[float64]solver.Status{bound: solver.Infeasible, sign * (5 - 1e-6): solver.Solved} {
			r, err := solver.Solve(t.Context(), System(p, limit), solver.Options{Precision: 1e-6})
			if err != nil {
				t.Fatal(err)
			}
			if r.Status != want {
				t.Errorf("with the bound %v: status %s, want %s", limit, r.Status, want)
			}
		}
		if len(p.Constraints) != 1 || p.Objective == nil {
			t.Error("System changed its argument")
		}
	}
}

func TestSystemEnclosesItsLimit(t *testing.T) {
	exact := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	for _, bound := range []float64{0, -17, 0.3, 4366944.14, 1e300} {
		system := System(parse(t, circle), bound)
		if system.Objective != nil || !system.Constraints[0].IsEquation() {
			t.Fatal("want exact equations and no objective")
		}
		limit := new(big.Rat).Sub(exact(bound), big.NewRat(1, 1e8))
		if r := system.Constraints[1].Range; exact(r.Outer.Hi()).Cmp(limit) < 0 || exact(r.Inner.Hi()).Cmp(limit) >= 0 {
			t.Errorf("bound %v: range %v does not bracket f < %s", bound, r, limit.FloatString(20))
		}
	}
}

func TestBoundSaysWhyThereIsNone(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, tc := range []struct {
		ctx          context.Context
		source, want string
	}{
		{t.Context(), "variables x in [0, 1]; constraints x = 1; end", "no objective"},
		{t.Context(), "variables x in [0, 1]; minimize x; constraints x >= 2; end", "no feasible point"},
		{cancelled, circle, "(timeout)"},
	} {
		if _, err := Bound(tc.ctx, parse(t, tc.source), io.Discard); err == nil || !strings.Contains(err.Error(), tc.want) {
			t.Errorf("%s: error %v, want one with %q", tc.source, err, tc.want)
		}
	}
}

func TestFingerprintFollowsContentOnly(t *testing.T) {
	want := Fingerprint(parse(t, circle))
	if got := Fingerprint(parse(t, "// Renamed.\n"+strings.ReplaceAll(circle, "y", "z"))); got != want {
		t.Errorf("renaming a variable changed the fingerprint from %s to %s", want, got)
	}
	for _, edit := range [][2]string{{"[-2, 2]", "[-2, 3]"}, {"3*x", "2*x"}, {"3*x", "3*y"}, {"x^2", "x^4"}, {"= 1", "<= 1"}, {"+ 4", "- 4"}} {
		if Fingerprint(parse(t, strings.Replace(circle, edit[0], edit[1], 1))) == want {
			t.Errorf("changing %s to %s left the fingerprint as it was", edit[0], edit[1])
		}
	}
}

func TestBuiltInBoundsAgreeWithKnownMinima(t *testing.T) {
	for _, name := range instances.Names() {
		in, err := instances.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		if in.Problem.Objective == nil {
			continue
		}
		bound, ok, err := Stored(in.Problem)
		if !ok {
			t.Errorf("%s has no stored bound (error %v): run scripts/bounds", name, err)
			continue
		}
		// Our gap, and the last of the 12 digits that the known minimum has.
		known := in.Known.Minimum
		if scale := max(1, known.Mag()); bound > known.Hi()+1e-11*scale || bound < known.Lo()-2e-8*scale {
			t.Errorf("%s: bound %v, but the %v", name, bound, in.Known)
		}
	}
}

func TestCollectionBoundsFitTheirFiles(t *testing.T) {
	rows, err := csv.NewReader(strings.NewReader(collection)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		p, err := catalog.Parse(row[0], sharedtest.Read(t, "collection", row[0]))
		if err != nil {
			t.Fatal(err)
		}
		if _, ok, err := Stored(p); !ok {
			t.Errorf("%s is not found by its fingerprint (error %v): run scripts/bounds", row[0], err)
		}
	}
}
