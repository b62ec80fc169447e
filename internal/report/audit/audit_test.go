package audit

import (
	"math"
	"strings"
	"testing"

	"github.com/runbench/runbench/internal/record"
	"github.com/runbench/runbench/internal/report/reporttest"
)

// roots returns a finished search in the plane with these certified and undecided boxes, all at y = 0.
func roots(certified []float64, undecided ...record.Interval) record.Outcome {
	o := record.Outcome{Status: record.Solved, Certified: len(certified), Undecided: len(undecided)}
	for _, x := range certified {
		o.Solutions = append(o.Solutions, record.Solution{Box: []record.Interval{{Lo: x - 1e-9, Hi: x + 1e-9}, {}}, Certified: true})
	}
	for _, x := range undecided {
		o.Solutions = append(o.Solutions, record.Solution{Box: []record.Interval{x, {}}})
	}
	return o
}

func at(xs ...float64) []float64          { return xs }
func span(lo, hi float64) record.Interval { return record.Interval{Lo: lo, Hi: hi} }

func optimum(lo, hi float64) record.Outcome {
	return record.Outcome{Status: record.Solved, Optimum: new(span(lo, hi))}
}

func paving(inner, undecided record.Number) record.Outcome {
	return record.Outcome{Status: record.Solved, Paving: &record.Paving{InnerVolume: inner, UndecidedVolume: undecided}}
}

func stopped(o record.Outcome) record.Outcome {
	o.Status = record.Timeout
	return o
}

func TestContradictions(t *testing.T) {
	infeasible := record.Outcome{Status: record.Infeasible}
	for _, tc := range []struct {
		name    string
		kind    record.Kind
		a, b    record.Outcome
		outside bool // whether b is an outside program
		known   record.Known
		want    string
	}{
		{name: "same roots", a: roots(at(1, 2)), b: roots(at(2, 1))},
		{name: "a lost root", a: roots(at(1, 2)), b: roots(at(1)), want: "B finds 1 root and leaves nothing undecided, but A certifies 2"},
		{name: "as many, elsewhere", a: roots(at(1, 2)), b: roots(at(1, 3)), want: "B certifies a root near (3, 0) that lies in no box of A"},
		{name: "a border root left undecided", a: roots(at(1, 2)), b: roots(at(1), span(1.9, 2))},
		{name: "a singular root split differently", a: roots(at(1), span(4, 5)), b: roots(at(1), span(4, 4.2), span(4.6, 4.7), span(9, 9))},
		{name: "one wide box over many", a: roots(at(1, 2, 3)), b: roots(nil, span(0, 9), span(0.5, 0.6))},
		{name: "undecided, but elsewhere", a: roots(at(1, 2)), b: roots(at(1), span(5, 6)), want: "near (2, 0) that lies in no box of B"},
		{name: "a timeout may find less", a: roots(at(1, 2)), b: stopped(roots(at(1)))},
		{name: "but not more", a: infeasible, b: stopped(roots(at(1))), want: "A finds 0 roots"},
		{name: "a failed run says nothing", a: roots(at(1)), b: record.Outcome{Status: record.Error}},
		{name: "fewer than known", a: roots(at(1)), b: roots(at(1)), known: record.Known{Solutions: new(2)}, want: "known to have 2"},
		{name: "more than known", a: roots(at(1, 2)), b: roots(at(1, 2)), known: record.Known{Solutions: new(1)}, want: "known to have 1"},
		{name: "more than a known least", a: roots(at(1, 2)), b: roots(at(1, 2)), known: record.Known{Solutions: new(1), AtLeast: true}},
		{name: "known roots left undecided", a: roots(nil, span(0, 1)), b: roots(nil, span(0, 1)), known: record.Known{Solutions: new(2)}},
		{name: "a program rounds", a: roots(at(1)), b: roots(at(1.0000001)), outside: true},
		{name: "a program certifies twice", a: roots(at(1)), b: roots(at(1, 1)), outside: true},
		{name: "a program only counts", a: roots(at(1)), b: record.Outcome{Status: record.Solved, Certified: 2}, outside: true, want: "B certifies 2"},
		{name: "a program does not count", a: roots(at(1)), b: record.Outcome{Status: record.Solved, Uncounted: true}, outside: true},
		{name: "enclosures touch", kind: record.Optimize, a: optimum(1, 2), b: optimum(2, 3)},
		{name: "disjoint enclosures", kind: record.Optimize, a: optimum(1, 2), b: optimum(3, 4), want: "A encloses the optimum in [1, 2] and B in [3, 4]"},
		{name: "a bound at a limit", kind: record.Optimize, a: optimum(1, 2), b: stopped(optimum(3, math.Inf(1))), want: "B in [3, inf]"},
		{name: "infeasible or not", kind: record.Optimize, a: optimum(1, 2), b: infeasible, want: "B finds no feasible point, but A finds one"},
		{name: "infeasible or unfinished", kind: record.Optimize, a: stopped(optimum(1, math.Inf(1))), b: infeasible},
		{name: "off the known optimum", kind: record.Optimize, a: optimum(1, 2), b: optimum(1, 2), known: record.Known{Optimum: new(span(5, 6))}, want: "known to lie in [5, 6]"},
		{name: "volumes bracket", kind: record.Pave, a: paving(3, 1), b: paving(2, 1.5)},
		{name: "volumes do not", kind: record.Pave, a: paving(3, 1), b: paving(2, 0.5), want: "hold only 2.5"},
	} {
		f := reporttest.New(t, "A B\np 1 1")
		f.Rows[0].Kind, f.Rows[0].Known = tc.kind, &tc.known
		f.Run(0, 0).Outcome, f.Run(0, 1).Outcome = tc.a, tc.b
		if tc.outside {
			f.Run(0, 1).Job.Program = &record.Program{}
		}
		got := strings.Join(Contradictions(f.Study()), "\n")
		if (got == "") != (tc.want == "") || !strings.Contains(got, tc.want) {
			t.Errorf("%s: got %q, want %q", tc.name, got, tc.want)
		}
	}
}

func TestAnotherRelaxationMovesTheMinimumOneWay(t *testing.T) {
	for _, tc := range []struct {
		relaxation string
		minimum    float64
		want       int
	}{{"1e-8", 1, 1}, {"1e-8", 5, 1}, {"0.001", 1, 0}, {"0.001", 5, 1}, {"1e-12", 1, 1}, {"1e-12", 5, 0}} {
		f := reporttest.New(t, "A B\np 1 1")
		f.Rows[0].Kind, f.Rows[0].Known = record.Optimize, &record.Known{Optimum: new(span(3, 4))}
		f.Run(0, 0).Outcome, f.Run(0, 1).Outcome = optimum(3, 4), optimum(tc.minimum, tc.minimum)
		f.Run(0, 1).Job.Strategy = []byte(`{"eps_h": ` + tc.relaxation + `}`)
		if got := Contradictions(f.Study()); len(got) != tc.want {
			t.Errorf("%+v: got %q", tc, got)
		}
	}
}

func TestWarnings(t *testing.T) {
	for want, change := range map[string]func(reporttest.Fixture){
		"":                            func(f reporttest.Fixture) { f.Run(0, 0).WallSeconds = 0.3 },
		"mix 2 builds":                func(f reporttest.Fixture) { f.Run(0, 0).Build.ID = "another" },
		"mix 2 machines":              func(f reporttest.Fixture) { f.Run(0, 0).Machine.CPU = "another" },
		"in 1 run (up to 3.00 times)": func(f reporttest.Fixture) { f.Run(0, 1).WallSeconds = 6 },
		"1 of 2 runs done":            func(f reporttest.Fixture) { delete(f.Runs, f.Run(0, 0).Key) },
		"failed: B on p (panic: x).":  func(f reporttest.Fixture) { f.Run(0, 1).Status, f.Run(0, 1).Cause = record.Error, "panic: x\ntrace" },
	} {
		f := reporttest.New(t, "A B\np 0.01 2")
		change(f)
		if got := Warnings(f.Study()); len(got) != min(len(want), 1) || !strings.Contains(strings.Join(got, ""), want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
