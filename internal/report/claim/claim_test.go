package claim

import (
	"strings"
	"testing"

	"github.com/runbench/runbench/internal/report/doc"
	"github.com/runbench/runbench/internal/report/reporttest"
	"github.com/runbench/runbench/internal/report/spec"
)

const yes, no, open = doc.Reproduced, doc.NotReproduced, doc.Inconclusive

func TestVerdicts(t *testing.T) {
	b := []string{"B"}
	faster := spec.Check{Strategies: b, AtMost: new(1.0)}
	with := func(change func(*spec.Check)) spec.Check {
		c := faster
		change(&c)
		return c
	}
	lowest := with(func(c *spec.Check) { c.Against, c.Statistic = []string{"*"}, spec.SumRatio })
	for _, tc := range []struct {
		name, table string
		check       spec.Check
		want        doc.Verdict
		evidence    string
	}{
		{"clearly faster", "A B\np 4 1\nq 2 2", faster, yes, "time(B)/time(A): 0.50 (0.42 to 0.60) on 2 instances; needs at most 1."},
		{"clearly slower", "A B\np 1 2", faster, no, "2.00"},
		{"faster within noise", "A B\np 1 0.98", faster, open, "0.98"},
		{"slower within noise", "A B\np 1 1.02", faster, open, "1.02"},
		{"a tenth faster, timed once", "A B\np 1 0.9", faster, open, "0.90 (0.75 to 1.08)"},
		{"a tenth faster, timed thrice", "A B\np 1,1,1 0.9,0.9,0.9", faster, yes, "0.90 (0.86 to 0.95)"},
		{"nodes have no noise", "A B\np 1/100 1/99", with(func(c *spec.Check) { c.Measure = spec.Nodes }), yes, "0.99 on 1 instance"},
		{"one seed disagrees", "A B\np 2,2,2 1,1,3", faster, open, "0.50 (0.48 to 1.58)"},
		{"a rival's timeout decides", "A B\np TO 10", faster, yes, "0.10 (0 to 0.1"},
		{"its own timeout may hide anything", "A B\np 90 0.1\nq 50 TO", faster, open, "to ∞"},
		{"unless it counts at the limit", "A B\np 90 0.1\nq 50 TO", with(func(c *spec.Check) { c.Unsolved = spec.AsLimit }), yes, "on 2 instances"},
		{"its own timeout already loses", "A B\np 1 TO", faster, no, "to ∞"},
		{"both time out", "A B\np TO TO", faster, open, "no figure"},
		{"too quick to time", "A B\np 0.0009 0.0001", faster, open, "too short to time"},
		{"a failed run", "A B\np 4 1\nq 4 ERR", faster, open, "no figure for 1 more"},
		{"a run not done", "A B\np 1 4\nq 4 -", faster, open, "no figure for 1 more"},
		{"a seed not done", "A B\np 4,4,4 1,1,-", faster, open, "runs are missing or failed"},
		{"a seed that failed to solve", "A B\np 4,4,4 1,1,ERR", spec.Check{Strategies: b, Solves: spec.SolvesAll}, open, "Left open"},
		{"a range that only rounds to the bound", "A B\np 1/1000 1/1003", with(func(c *spec.Check) { c.Measure = spec.Nodes }), no, ": 1.003 on"},
		{"a strategy not run", "A C\np 1 4", faster, open, "B was not run"},
		{"lowest of all", "A B C\np 4 1 3", lowest, yes, "B over that of C: 0.33"},
		{"one rival is lower", "A B C\np 4 2 1", lowest, no, "B over that of C: 2.00"},
		{"many rivals", "A B C D E F\np 4 1 3 5 6 7", lowest, yes, "Other comparisons: 2 passed."},
		{"no rival", "B\np 4", lowest, open, "no other strategy"},
		{"each must pass", "A B C\np 2 1 4", with(func(c *spec.Check) { c.Strategies = []string{"B", "C"} }), no, "time(C)"},
		{"any may pass", "A B C\np 2 1 4", with(func(c *spec.Check) { c.Strategies, c.Any = []string{"B", "C"}, true }), yes, "time(B)"},
		{"solves all", "A B\np TO 1", spec.Check{Strategies: b, Solves: spec.SolvesAll}, yes, "B solves 1 of 1 instance, in 1.00 s"},
		{"misses one", "A B\np 1 1\nq 1 TO", spec.Check{Strategies: b, Solves: spec.SolvesAll}, no, "Against: q."},
		{"solves none", "A B\np 50 TO", spec.Check{Strategies: b, Solves: spec.SolvesNone}, yes, "within 100 s"},
		{"solves after all", "A B\np 1 99", spec.Check{Strategies: b, Solves: spec.SolvesNone}, no, "needs none"},
		{"seeds differ", "A B\np 1,1,1 TO,TO,99", spec.Check{Strategies: b, Solves: spec.SolvesNone}, open, "Left open"},
	} {
		f := reporttest.New(t, tc.table)
		f.Report.Claims = []spec.Claim{{Checks: []spec.Check{tc.check}}}
		got := Judge(f.Study())[0]
		if text := strings.Join(got.Evidence, "\n"); got.Verdict != tc.want || !strings.Contains(text, tc.evidence) {
			t.Errorf("%s: got %v, want %v and %q in:\n%s", tc.name, got.Verdict, tc.want, tc.evidence, text)
		}
	}
}

func TestATimeoutUnderAShorterLimitThanThePapers(t *testing.T) {
	for _, tc := range []struct {
		rival  string
		solves spec.Solves
		want   doc.Verdict
	}{
		{"1", spec.SolvesAll, open},
		{"1", spec.SolvesNone, yes},
		{"50", spec.SolvesNone, open},
		{"TO", spec.SolvesNone, open},
	} {
		f := reporttest.New(t, "A B\np "+tc.rival+" TO")
		f.Report.Published = &spec.Published{TimeLimit: 3600}
		f.Report.Claims = []spec.Claim{{Checks: []spec.Check{{Strategies: []string{"B"}, Solves: tc.solves}}}}
		if got := Judge(f.Study())[0]; got.Verdict != tc.want {
			t.Errorf("solves %s beside a rival's %s: got %v, want %v", tc.solves, tc.rival, got, tc.want)
		}
	}
}

func TestDoubtsAboutTheRunsLeaveAClaimOpen(t *testing.T) {
	const steady, hinging = "A B\np 10 9\nq 10 9\nr 10 9", "A B\np 10 1\nq 10 11\nr 10 11"
	reduce := func(f reporttest.Fixture) { f.Reduced = true }
	for _, tc := range []struct {
		name, table, over string
		change            func(reporttest.Fixture)
		want              doc.Verdict
	}{
		{"a steady sample", steady, "", reduce, yes},
		{"a sample that hinges on one instance", hinging, "", reduce, open},
		{"the same as the whole set", hinging, "", func(reporttest.Fixture) {}, yes},
		{"the same with fewer strategies", hinging, "", func(f reporttest.Fixture) { f.Reduced, f.AllRows = true, true }, yes},
		{"a sample of two", "A B\np 10 1\nq 10 1", "", reduce, open},
		{"the very instance named", hinging, "ran", reduce, yes},
		{"one of two named", steady, "half ran", reduce, open},
		{"an overloaded machine", steady, "", func(f reporttest.Fixture) { f.Run(0, 0).WallSeconds = 30 }, open},
		{"two machines", steady, "", func(f reporttest.Fixture) { f.Run(0, 0).Machine.CPU = "another" }, open},
		{"one machine with more cores", steady, "", func(f reporttest.Fixture) { f.Run(0, 0).Machine.Cores = 64 }, yes},
	} {
		f := reporttest.New(t, tc.table)
		f.Report.Subsets = []spec.Subset{{Name: "ran", Instances: []string{"p"}}, {Name: "half ran", Instances: []string{"p", "z"}}}
		f.Report.Claims = []spec.Claim{{Checks: []spec.Check{{Strategies: []string{"B"}, Over: tc.over, AtMost: new(1.0)}}}}
		tc.change(f)
		if got := Judge(f.Study())[0]; got.Verdict != tc.want {
			t.Errorf("%s: got %v, want %v", tc.name, got, tc.want)
		}
	}
}

func TestAClaimIsAsWeakAsItsWeakestCheck(t *testing.T) {
	f := reporttest.New(t, "A B\np 2 1")
	f.Report.Subsets = []spec.Subset{{Name: "none", Instances: []string{"q"}}}
	b := []string{"B"}
	holds, fails := spec.Check{Strategies: b, AtMost: new(1.0)}, spec.Check{Strategies: b, AtLeast: new(1.0)}
	unchecked := spec.Check{Strategies: b, AtMost: new(1.0), Over: "none"}
	f.Report.Claims = []spec.Claim{{Checks: []spec.Check{holds, holds}}, {Checks: []spec.Check{holds, unchecked}}, {Checks: []spec.Check{unchecked, fails, holds}}}
	for k, got := range Judge(f.Study()) {
		if want := []doc.Verdict{yes, open, no}[k]; got.Verdict != want {
			t.Errorf("claim %d: got %v, want %v", k, got, want)
		}
	}
}

// B takes 6 s in all, solves one instance more than A, and is at worst twice as slow.
func TestASampleOnlyBoundsATotalFromBelow(t *testing.T) {
	for _, tc := range []struct {
		check spec.Check
		want  doc.Verdict
	}{
		{spec.Check{Statistic: spec.Sum, AtMost: new(10.0)}, open},
		{spec.Check{Statistic: spec.Sum, AtMost: new(5.0)}, no},
		{spec.Check{Statistic: spec.Solved, AtLeast: new(3.0)}, yes},
		{spec.Check{Statistic: spec.Solved, AtLeast: new(4.0)}, open},
		{spec.Check{Statistic: spec.MaxRatio, AtMost: new(3.0)}, open},
		{spec.Check{Statistic: spec.MaxRatio, AtMost: new(1.5)}, no},
		{spec.Check{Statistic: spec.MoreSolved, AtLeast: new(1.0)}, open},
		{spec.Check{Statistic: spec.MoreSolved, AtMost: new(0.0)}, open},
	} {
		f := reporttest.New(t, "A B\np 1 2\nq 2 2\nr TO 2")
		f.Reduced, tc.check.Strategies = true, []string{"B"}
		f.Report.Claims = []spec.Claim{{Checks: []spec.Check{tc.check}}}
		if got := Judge(f.Study())[0]; got.Verdict != tc.want {
			t.Errorf("got %v, want %v", got, tc.want)
		}
	}
}
