package claim

import (
	"slices"
	"strings"
	"testing"

	"github.com/runbench/runbench/internal/record"
	"github.com/runbench/runbench/internal/report/doc"
	"github.com/runbench/runbench/internal/report/reporttest"
	"github.com/runbench/runbench/internal/report/spec"
)

var onB = []string{"B"}

func judged(f reporttest.Fixture, checks ...spec.Check) doc.Claim {
	f.Report.Claims = []spec.Claim{{Checks: checks}}
	return Judge(f.Study())[0]
}

// expect holds a claim against a verdict and one of its remarks, or none for "".
func expect(t *testing.T, name string, got doc.Claim, want doc.Verdict, remark string) {
	t.Helper()
	if text := strings.Join(got.Remarks(), "\n"); got.Verdict != want || !strings.Contains(text, remark) || remark == "" && text != "" {
		t.Errorf("%s: got %v, want %v and %q in:\n%s\n%q", name, got.Verdict, want, remark, text, got.Evidence)
	}
}

func TestControlsOnAVerdict(t *testing.T) {
	nodes := func(c spec.Check) spec.Check {
		c.Strategies, c.Measure = onB, spec.Nodes
		return c
	}
	fewer := nodes(spec.Check{AtMost: new(1.0)})
	unchanged := func(reporttest.Fixture) {}
	shorten := func(f reporttest.Fixture) { f.Shortened = true }
	for _, tc := range []struct {
		name, table string
		change      func(reporttest.Fixture)
		check       spec.Check
		want        doc.Verdict
		remark      string
	}{
		{"the stated size", "A B\np 1/10 1/150", unchanged, nodes(spec.Check{About: new(20.0)}), yes, ""},
		{"its direction alone", "A B\np 1/10 1/14", unchanged, nodes(spec.Check{About: new(20.0)}), no, "direction holds, but not the size"},
		{"not even that", "A B\np 1/10 1/5", unchanged, nodes(spec.Check{About: new(20.0)}), no, ""},
		{"a third of a small effect", "A B\np 1/100 1/103", unchanged, nodes(spec.Check{About: new(1.1)}), no, "not the size"},
		{"too few iterations", "A B\np 1/1 1/3", unchanged, nodes(spec.Check{Statistic: spec.Mean, About: new(20.0)}), no, ""},
		{"a mean of ratios that holds both ways", "A B\np 1/10 1/100\nq 1/100 1/10\nr 1/10 1/100\ns 1/100 1/10", unchanged,
			nodes(spec.Check{Statistic: spec.MeanRatio, AtLeast: new(1.0)}), open, "columns swapped"},
		{"a tie is no gain", "A B\np 1/10 1/10", unchanged, fewer, open, "columns swapped"},
		{"a pass by one instance", "A B\np 1/1000 1/1\nq 1/10 1/21\nr 1/10 1/21", unchanged, fewer, yes, "without p, the geometric mean of nodes(B)/nodes(A) is 2.05."},
		{"a failure by one instance", "A B\np 1/1 1/1000\nq 1/21 1/10\nr 1/21 1/10", unchanged, fewer, no, "without p,"},
		{"the same among stand-ins", "A B\np 1/1000 1/1\nq 1/10 1/21\nr 1/10 1/21", func(f reporttest.Fixture) { f.Rows[0].StandIn = true }, fewer, open, "without p,"},
		{"one instance unsolved", "A B\np 1 1\nq 1 TO", unchanged, spec.Check{Strategies: onB, Solves: spec.SolvesAll}, no, "overturn it: q."},
		{"a ratio that the whole limit caps", "A B\np 50 TO", unchanged, spec.Check{Strategies: onB, Unsolved: spec.AsLimit, AtLeast: new(10.0)}, no, "not the size"},
		{"one that a shorter limit caps", "A B\np 50 TO", shorten, spec.Check{Strategies: onB, Unsolved: spec.AsLimit, AtLeast: new(10.0)}, open, ""},
		{"a failure to solve within it", "A B\np 1 TO", shorten, spec.Check{Strategies: onB, Solves: spec.SolvesNone}, open, ""},
		{"a total of some rows", "A B\np 2 1\nq 2 1\nr 2 1", func(f reporttest.Fixture) { f.Reduced = true },
			spec.Check{Strategies: onB, Statistic: spec.SumRatio, AtMost: new(1.0)}, open, "not all were run"},
		{"one seed of a random strategy", "A B\np 1/2 1/1", func(f reporttest.Fixture) { f.Run(0, 1).Random = true }, fewer, yes, "fewer than 3 seeds: B."},
		{"three", "A B\np 1/2,1/2,1/2 1/1,1/1,1/1", func(f reporttest.Fixture) { f.Run(0, 1).Random = true }, fewer, yes, ""},
	} {
		f := reporttest.New(t, tc.table)
		tc.change(f)
		expect(t, tc.name, judged(f, tc.check), tc.want, tc.remark)
	}
}

// The gains over R are 10 and 1 for A, and 4 and 2.5 for B: the geometric means tie, and the means are 5.5 and 3.25.
func TestStatisticsAgainstAThirdStrategy(t *testing.T) {
	got := judged(reporttest.New(t, "A B R\np 2 5 20\nq 10 4 10"), spec.Check{Strategies: onB, Via: "R", Statistic: spec.MeanGain, AtLeast: new(1.0)})
	if got.Verdict != no || !strings.HasPrefix(got.Effect.Ours, "0.59") {
		t.Errorf("got %v, %+v", got.Verdict, got.Effect)
	}
}

func TestThePapersOwnData(t *testing.T) {
	faster := spec.Check{Strategies: onB, AtMost: new(1.0)}
	summary := []spec.Column{{Statistic: spec.GeomeanRatio, Published: []string{"ratio"}}}
	for _, tc := range []struct {
		name, csv         string
		against           []string
		published, remark string
	}{
		{"cells that agree", "instance,column,seconds\np,A,8\np,B,2", nil, "0.25", ""},
		{"a row that we did not run", "instance,column,seconds\np,A,8\np,B,2\nz,A,1\nz,B,16", nil, "2.00", "own data do not support it"},
		{"a summary", "column,ratio\nA,1.0\nB,1.30\nC,2.0", nil, "1.30", "own data do not support it"},
		{"two of its figures", "column,ratio\nA,1.0\nB,1.30\nC,2.0", []string{"C"}, "1.30/2.0", ""},
	} {
		f := reporttest.New(t, "A B C\np 4 1 4")
		f.Publish(t, tc.csv)
		f.Report.Table.Summary, faster.Against = summary, tc.against
		got := judged(f, faster)
		if expect(t, tc.name, got, yes, tc.remark); got.Effect.Published != tc.published {
			t.Errorf("%s: the published effect is %q, want %q", tc.name, got.Effect.Published, tc.published)
		}
	}
}

// At a price p of the hull, A takes 8 + 2p seconds and B takes 14 + p. They tie at p = 6. With
// twice the nodes, B's time per node is the paper's 0.375 of A's when p = 16.
func TestThePriceAtWhichARankingFlips(t *testing.T) {
	f := reporttest.New(t, "A B\np 10/100 15/200")
	f.Report.Table.Count = spec.CountBisections
	for j, hull := range []int64{2, 1} {
		run := f.Run(0, j)
		run.Work, run.Contractors = int64(run.CPUSeconds), []record.Contractor{{Name: "hull", Work: hull}}
	}
	faster := spec.Check{Strategies: onB, AtMost: new(1.0)}
	f.Publish(t, "instance,column,seconds,nodes\np,A,80,1000\np,B,60,2000")
	expect(t, "a dearer hull", judged(f, faster), no, "if hull costs 6.00 times what it does here. The paper's times per node imply 16.0 times.")
	f.Run(0, 1).Contractors[0].Work = 3
	expect(t, "a larger tree", judged(f, faster), no, "No price of a single contractor")
}

func TestReadings(t *testing.T) {
	// The odd row is p, where the main reading has the published counts.
	const main, paper = "A B\np 2/100 1/100\nq 2/100 1/100", "instance,column,nodes\np,A,201\np,B,201\nq,A,11\nq,B,11"
	for _, tc := range []struct {
		name, other string
		want        doc.Verdict
		remark      string
	}{
		{"it agrees", "A B\np 2/100 1/100\nq 2/5 1/5", yes, "Holds under 2 of 2 readings."},
		{"a rival disagrees", "A B\np 1/105 2/105\nq 1/999 2/999", open, "the other way under “other”"},
		{"one that only the even row favours disagrees", "A B\np 1/300 2/300\nq 1/5 2/5", yes, "Holds under 1 of 2 readings; fails under “other”."},
		{"a rival is not sure", "A B\np 1/100 1/100\nq 1/100 1/100", yes, "is open under “other”"},
	} {
		f, other := reporttest.New(t, main), reporttest.New(t, tc.other)
		f.Publish(t, paper)
		reading := record.Reading{Name: "other", Seeds: f.Seeds, Columns: slices.Clone(f.Columns)}
		reading.Columns[1].Strategy = []byte("{}")
		for _, row := range other.Rows {
			for _, keys := range row.Runs {
				f.Runs["other"+keys[0]] = other.Runs[keys[0]]
				keys[0] = "other" + keys[0]
			}
			reading.Runs = append(reading.Runs, row.Runs)
		}
		f.Readings = []record.Reading{{Name: "main"}, reading}
		expect(t, tc.name, judged(f, spec.Check{Strategies: onB, AtMost: new(1.0)}), tc.want, tc.remark)
		if tc.name == "it agrees" {
			// On the one row that it now runs, B's tree is half again as large as A's.
			reading.Runs[1], other.Runs["r0c0s0"].Nodes, other.Runs["r0c1s0"].Nodes = nil, 170, 255
			alike := spec.Check{Strategies: onB, Measure: spec.Nodes, AtMost: new(1.1)}
			f.Run(0, 0).Nodes, f.Run(0, 1).Nodes = 180, 180
			expect(t, "counts that disagree on too few rows to decide", judged(f, alike), open, "the other way under “other”")
		}
	}
}
