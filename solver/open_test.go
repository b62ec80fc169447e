package solver_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/runbench/runbench/solver"
	"github.com/runbench/runbench/solver/interval"
	"github.com/runbench/runbench/solver/model"
)

// search solves or minimises with about two seconds' work.
func search(t *testing.T, p *model.Problem, o solver.Options) *solver.Result {
	t.Helper()
	if o.MaxWork == 0 {
		o.MaxWork = 1e9
	}
	if p.Objective != nil {
		return minimize(t, p, o)
	}
	r, err := solver.Solve(t.Context(), p, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func mustParseCase(t *testing.T, name string) *model.Problem {
	t.Helper()
	p, err := parseCase(name)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestFreeVariablesAndSingularPlaces(t *testing.T) {
	for name, want := range casesIn(t, "unfinished") {
		for threads := 1; threads <= 2; threads++ {
			t.Run(name, func(t *testing.T) {
				r := search(t, mustParseCase(t, name), solver.Options{Threads: threads})
				if want.Kind == "optimize" {
					if r.Status != solver.Solved || r.Lower > want.Minimum+1e-15 || r.Upper < want.Minimum-1e-15 {
						t.Errorf("%s in [%v, %v], want %v", r.Status, r.Lower, r.Upper, want.Minimum)
					}
					return
				}
				checkRoots(t, r, want)
				if want.Clean && len(r.Solutions) != len(want.Roots) {
					t.Errorf("undecided boxes remain: %v", r.Solutions)
				}
			})
		}
	}
}

func TestFarRootsAreKept(t *testing.T) {
	for text, roots := range map[string][][]float64{
		"x; constraints (x - 1)*(x + 1000)*(x - 1e7) = 0; end":           {{1}, {-1000}, {1e7}},
		"x; y; constraints x^2 + y^2 = 25e10; 3*x = 4*y; end":            {{4e5, 3e5}, {-4e5, -3e5}},
		"x in [1.5e308, oo]; y; constraints sin(y)*x = 0; y^2 <= 1; end": {{1.7e308, 0}},
		"x; y; constraints x*y = 1; x = 4096; end":                       {{4096, 0x1p-12}},
		"x; y; constraints x*y = 1; x*y + y = 1 + 1/8192; end":           {{8192, 0x1p-13}},
		"x in [5000, oo]; y; constraints x^2 = y; y = 6000*x; end":       {{6000, 36e6}},
		"x; y; constraints x - y = 1; x - (1 + 1/1048576)*y = 0; end":    {{1048577, 1048576}},
	} {
		r := search(t, mustParse(t, "variables "+text), solver.Options{})
		for _, root := range roots {
			if !slices.ContainsFunc(r.Solutions, func(s solver.Solution) bool { return holds(s.Box, root) }) {
				t.Errorf("%s: lost %v: %v", text, root, r.Solutions)
			}
		}
	}
}

func TestWhatIsOpenHasAReason(t *testing.T) {
	for _, tc := range []struct {
		problem  *model.Problem
		work     int64
		status   solver.Status
		reason   solver.Reason
		variable string
	}{
		{mustParseCase(t, "unbounded-lp"), 0, solver.Imprecise, solver.UnboundedCost, ""},
		{mustParse(t, "variables x; y; minimize x - y; end"), 0, solver.Imprecise, solver.UnboundedCost, ""},
		{mustParseCase(t, "same-line-twice"), 0, solver.Solved, solver.Continuum, ""},
		{mustParseCase(t, "sqrt-edge"), 0, solver.Imprecise, solver.GapTooFine, ""},
		{mustParseCase(t, "interval-constant-cost"), 0, solver.Imprecise, solver.GapTooFine, ""},
		{mustParse(t, "variables x in [0, 2]; minimize x; constraints (x^2 - 2)^2 <= 0; end"), 0, solver.Imprecise, solver.NoFeasiblePoint, ""},
		{mustParse(t, "variables x in [0, 1]; y; constraints sin(y) = 0; x = 0.5; end"), 0, solver.Solved, solver.FreeVariable, "y"},
		{mustParse(t, "variables x in [0, 999]; constraints sin(x) = 0.5; end"), 1, solver.Timeout, solver.LimitReached, ""},
		{mustParseCase(t, "large-units"), 0, solver.Solved, "", ""},
	} {
		r := search(t, tc.problem, solver.Options{MaxWork: tc.work})
		if r.Status != tc.status || r.Reason != tc.reason || r.Variable != tc.variable {
			t.Errorf("%s: %s, %q, %q; want %s, %q, %q", tc.problem.Name, r.Status, r.Reason, r.Variable, tc.status, tc.reason, tc.variable)
		}
	}
}

func TestACurveOrARegionEndsInOneCloseBox(t *testing.T) {
	// The ellipse and its inside reach √5/3 from (1, 3) along both axes.
	const ellipse, reach = "variables x; y; constraints (x + 2*y - 7)^2 + (2*x + y - 5)^2", 0.7453559924
	for _, side := range []string{" = 1; end", " <= 1; end"} {
		r := search(t, mustParse(t, ellipse+side), solver.Options{})
		if r.Status != solver.Solved || r.Reason != solver.Continuum || len(r.Solutions) != 1 {
			t.Fatalf("%s: %s, %q, with %d boxes", side, r.Status, r.Reason, len(r.Solutions))
		}
		for j, centre := range []float64{1, 3} {
			x := r.Solutions[0].Box[j]
			if !interval.New(centre-reach, centre+reach).Subset(x) || x.Width() > 2.5*reach {
				t.Errorf("%s: side %d is %v", side, j, x)
			}
		}
	}
}

func TestARootBeyondACurveIsCertified(t *testing.T) {
	r := search(t, mustParse(t, `variables x in [-9, 9]; y in [-9, 9];
		constraints (x + y^3) * (x - 5) = 0; (x + y^3) * (y - 6) = 0; end`), solver.Options{})
	certified := func(s solver.Solution) bool { return s.Certified && holds(s.Box, []float64{5, 6}) }
	if r.Status != solver.Solved || !slices.ContainsFunc(r.Solutions, certified) {
		t.Errorf("%s: %v", r.Status, r.Solutions)
	}
}

func TestFreeVariablesThatOnlyMoveTogether(t *testing.T) {
	for text, want := range map[string]float64{
		// With s = x + 2y + 3z, the least of (s − 1)² + (2s − 1)² is at s = 3/5.
		"x; y; z; minimize (x + 2*y + 3*z - 1)^2 + (2*x + 4*y + 6*z - 1)^2;":                    0.2,
		"x; y; minimize (x - y)^4 - 2*(x - y)^2;":                                               -1,
		"x; y; z; minimize (x - 1e9*y - 0.3)^2 + (y - 1e9*z - 1e9)^2;":                          0,
		"x[60]; minimize sum(i=1:59, (x(i) - 2*x(i+1) - 0.1)^2);":                               0,
		"x[60]; minimize sum(i=1:59, (2*x(i) - x(i+1) - 0.1)^2);":                               0,
		"x; y; minimize (x - y - 0.1)^2;":                                                       0,
		"x; y; minimize (x - y)^2 - 6*(x - y); constraints (y - x)^2 <= 4;":                     -8,
		"x; y; minimize (x - y - 1)^2 + 3; constraints y >= 5;":                                 3,
		"x in [1, 2]; y; z; minimize (x + y + z - 9)^2 + x;":                                    1,
		"x; y in [5, oo]; minimize (x - y)^2 + 2;":                                              2,
		"x; y; minimize (x - y)^2 + (x + y - 6)^2 + 1;":                                         1,
		"x; y; minimize (x - y)^2 + (sqrt(2)*y - 6)^2 + 1;":                                     1,
		"x; y; z; minimize (x + y - 1)^2 + (y + z - 2)^2 + (x - z + 1)^2 + (x + y + z - 50)^2;": 0,
	} {
		p := mustParse(t, "variables "+text+" end")
		p.Start = map[int]float64{0: 1e12, 1: 1e12}
		r := search(t, p, solver.Options{})
		if r.Status != solver.Solved || r.Lower > want || r.Upper < want-1e-15 {
			t.Errorf("%s: %s in [%v, %v], want %v", text, r.Status, r.Lower, r.Upper, want)
		}
	}
}

func TestAWideRootIsProvedOnce(t *testing.T) {
	if r := search(t, mustParseCase(t, "large-units"), solver.Options{}); len(r.Solutions) != 4 || r.Nodes() > 20 {
		t.Errorf("large units: %d boxes in %d nodes", len(r.Solutions), r.Nodes())
	}
	r := search(t, mustParseCase(t, "interval-parameter-root"), solver.Options{})
	roots, near := interval.New(math.Sqrt(3), math.Sqrt(3.2)), interval.New(1.72, 1.8)
	if len(r.Solutions) != 2 || !roots.Subset(r.Solutions[1].Box[0]) || !r.Solutions[1].Box[0].Subset(near) || !roots.Neg().Subset(r.Solutions[0].Box[0]) {
		t.Errorf("x² = [3, 3.2]: %v", r.Solutions)
	}
}

// The rows add up to 0 ≥ 0, so each is tight: the variables are t and t + 1 by turns, and the
// cost is 1000t² + 1000.3t + 500.
func TestALongCycleWithoutInteriorGetsAPoint(t *testing.T) {
	r := search(t, mustParse(t, `variables x[1000]; minimize sum(i=1:1000, x(i)^2) + 0.3*x(1); constraints
		for i=1:999; x(i+1) - x(i) >= -(-1)^i; end; x(1) - x(1000) >= -1; end`), solver.Options{})
	if minimum := 250 - 0.15 - 0.09/4000; r.Status != solver.Solved || r.Point == nil || r.Lower > minimum || r.Upper < minimum-1e-12 {
		t.Errorf("%s in [%v, %v], want %v at a point", r.Status, r.Lower, r.Upper, minimum)
	}
}

func TestAWitnessStandsInWhereNoFloatIsFeasible(t *testing.T) {
	r := search(t, mustParse(t, "variables x; y; minimize x^2 + y^2; constraints 3*x + 7*y >= 1; 3*x + 7*y <= 1; 3*x >= 2; 3*x <= 2; end"), solver.Options{})
	want := interval.Box{interval.FromRat(big.NewRat(2, 3)), interval.FromRat(big.NewRat(-1, 7))}
	if minimum := 4.0/9 + 1.0/49; r.Status != solver.Solved || r.Point != nil || !slices.Equal(r.Witness, want) || r.Lower > minimum || r.Upper < minimum {
		t.Errorf("%s in [%v, %v], at %v or in %v", r.Status, r.Lower, r.Upper, r.Point, r.Witness)
	}
	// These miss each other by far less than an ulp.
	r = search(t, mustParse(t, "variables x in [0, 1]; minimize x; constraints 3*x >= 1; 3*x + 1e-30*x <= 1; end"), solver.Options{})
	if r.Witness != nil || r.Point != nil {
		t.Errorf("an empty set has the point %v or %v", r.Point, r.Witness)
	}
}
