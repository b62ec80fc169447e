package grid_test

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/runbench/runbench/internal/record"
	"github.com/runbench/runbench/internal/report/grid"
	"github.com/runbench/runbench/internal/report/reporttest"
	"github.com/runbench/runbench/internal/report/spec"
)

var (
	inf, nan = math.Inf(1), math.NaN()
	nearly   = cmp.Options{cmpopts.EquateApprox(1e-12, 0), cmpopts.EquateNaNs()}
)

func value(x, lo, hi float64) grid.Value { return grid.Value{X: x, Lo: lo, Hi: hi} }
func exact(x float64) grid.Value         { return value(x, x, x) }

func TestACellIsTheMedianOfItsSeeds(t *testing.T) {
	for cell, want := range map[string]struct {
		state grid.State
		time  grid.Value
	}{
		"3,1,2":   {grid.Solved, exact(2)},
		"3,TO,2":  {grid.Solved, exact(3)},
		"3,MO,2":  {grid.Solved, exact(3)}, // running out of memory after 1 s is not fast
		"TO,TO,2": {grid.Timeout, value(100, 100, inf)},
		"TO,2":    {grid.Timeout, value(51, 51, inf)},
		"ERR,4,-": {grid.Solved, exact(4)},
		"GAP":     {grid.Imprecise, value(1, 1, inf)},
		"ERR":     {grid.Failed, exact(nan)},
		"-":       {grid.Absent, exact(nan)},
	} {
		g := reporttest.New(t, "A\np "+cell).Study().Ours
		if state, time := g.Cells[0][0].State(), g.Value(0, 0, spec.Time); state != want.state || !cmp.Equal(time, want.time, nearly) {
			t.Errorf("%s: got state %v and time %v, want %v", cell, state, time, want)
		}
	}
}

func TestStatisticsOnWorkedExamples(t *testing.T) {
	s := reporttest.New(t, `
		    base  own
		p   2     1
		q   1     8
		r   50    TO
		s   TO    TO`).Study()
	finished, all := []int{0, 1}, []int{0, 1, 2, 3}
	for _, tc := range []struct {
		statistic spec.Statistic
		rows      []int
		unsolved  spec.Unsolved
		want      grid.Value
	}{
		{spec.Sum, finished, "", exact(9)},
		{spec.Mean, finished, "", exact(4.5)},
		{spec.SumRatio, finished, "", exact(3)},
		{spec.MeanRatio, finished, "", exact(4.25)},
		{spec.GeomeanRatio, finished, "", exact(2)},
		{spec.MaxRatio, finished, "", exact(8)},
		{spec.MeanGain, finished, "", exact((2 + 1.0/8) / 2)},
		{spec.GeomeanGain, finished, "", exact(0.5)},
		{spec.RelativeGain, finished, "", exact((1 + 1.0/8) / (0.5 + 1))},
		{spec.Wins, finished, "", exact(0.5)},
		{spec.Solved, all, "", exact(2)},
		{spec.MoreSolved, all, "", exact(-1)},
		{spec.Sum, all, spec.AsBound, value(209, 209, inf)},
		{spec.Sum, all, spec.AsLimit, exact(209)},
		{spec.Sum, all, spec.Skip, exact(9)},
		{spec.Median, []int{0, 1, 2}, "", exact(8)},
		{spec.GeomeanRatio, all, spec.AsBound, value(2, 2, inf)}, // ∛(0.5·8·2), without s
		{spec.MeanRatio, all, spec.AsLimit, exact((0.5 + 8 + 2 + 1) / 4)},
		{spec.MeanGain, all, spec.AsInfinite, exact((2 + 1.0/8 + 0) / 3)},
		{spec.RelativeGain, all, spec.AsBound, value(1.625/2.5, 1.125/2.5, 1.625/2.5)},
		{spec.GeomeanRatio, []int{3}, spec.AsBound, exact(nan)},
	} {
		got := s.Ours.Compute(grid.Query{Statistic: tc.statistic, Measure: spec.Time, Strategy: 1, Rows: tc.rows, Unsolved: tc.unsolved})
		if !cmp.Equal(got.Value, tc.want, nearly) {
			t.Errorf("%s of rows %v as %q: got %v, want %v", tc.statistic, tc.rows, tc.unsolved, got.Value, tc.want)
		}
	}
}

func TestAtTheLimitRunningOutOfMemoryEarlyIsNoGain(t *testing.T) {
	g := reporttest.New(t, "A B\np 50 MO").Study().Ours
	if got := g.Ratio(0, 1, 0, spec.Time, spec.AsLimit); got != exact(2) {
		t.Errorf("got %v, want the time limit over 50", got)
	}
	f := reporttest.New(t, "A B\np 5 MO")
	f.Run(0, 1).Job.Limits.Seconds = 80
	if got := f.Study().Ours.Ratio(0, 1, 0, spec.Time, spec.AsLimit); got != exact(16) {
		t.Errorf("got %v, want the row's own limit over 5", got)
	}
}

func TestATimeoutWithNoCountIsNotOneNode(t *testing.T) {
	f := reporttest.New(t, "A B\np 1/8 1/2\nq TO 1/50")
	f.Publish(t, "instance,column,status,nodes\np,A,solved,17\np,B,solved,5\nq,A,timeout,\nq,B,solved,101\n")
	s := f.Study()
	for _, g := range []*grid.Grid{s.Ours, s.Theirs} {
		got := g.Compute(grid.Query{Statistic: spec.GeomeanRatio, Measure: spec.Nodes, Strategy: 1, Rows: s.Subset()})
		if want := (grid.Estimate{Value: exact(5.0 / 17), Rows: []int{0}, Unknown: 1}); !cmp.Equal(got, want, nearly, cmpopts.IgnoreUnexported(grid.Estimate{})) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestWaysOfCountingNodes(t *testing.T) {
	for count, want := range map[spec.Count]float64{"": 21, spec.CountBranches: 20, spec.CountBisections: 10, spec.CountStored: 13} {
		f := reporttest.New(t, "A\np 1/10")
		f.Run(0, 0).StoredBoxes, f.Report.Table.Count = 13, count
		if got := f.Study().Ours.Value(0, 0, spec.Nodes).X; got != want {
			t.Errorf("%q: got %v, want %v", count, got, want)
		}
	}
}

func TestMeasuresOfTheOutput(t *testing.T) {
	f := reporttest.New(t, "A B\np 1 1")
	boxes := f.Run(0, 0)
	boxes.Undecided, boxes.Leaves = 2, 7
	boxes.Solutions = []record.Solution{
		{Box: []record.Interval{{Lo: 0, Hi: 1}, {Lo: 0, Hi: 3}}},
		{Box: []record.Interval{{Lo: 2, Hi: 4}, {Lo: 5, Hi: 8}}},
	}
	f.Run(0, 1).Paving = &record.Paving{InnerBoxes: 5, UndecidedBoxes: 6, InnerVolume: 3, UndecidedVolume: 1}
	g := f.Study().Ours
	got := []float64{g.Value(0, 0, spec.Reduction).X, g.Value(0, 0, spec.Boxes).X, g.Value(0, 1, spec.InnerVolume).X, g.Value(0, 1, spec.Boxes).X}
	if diff := cmp.Diff([]float64{math.Sqrt(3 + 6), 7, 0.75, 11}, got, nearly); diff != "" {
		t.Error(diff)
	}
}

func TestSubsets(t *testing.T) {
	f := reporttest.New(t, `
		           A    B    C
		a/even     1    1.1  TO
		a/uneven   1    3    2
		b/x+unsat  30   19   25`)
	f.Rows[1].Groups = []string{"T1"}
	for _, tc := range []struct {
		subset spec.Subset
		want   []int
	}{
		{spec.Subset{Instances: []string{"A/*"}}, []int{0, 1}},
		{spec.Subset{Except: []string{"b/x"}}, []int{0, 1}},
		{spec.Subset{Groups: []string{"t1"}}, []int{1}},
		{spec.Subset{SolvedBy: []string{"A", "C"}}, []int{1, 2}},
		{spec.Subset{SolvedBy: []string{"A", "not run"}}, nil},
		{spec.Subset{MinTime: 2, MaxTime: 20}, []int{1, 2}},
		{spec.Subset{MinTime: 20}, []int{2}}, // a timeout solves nothing in the band
		{spec.Subset{Spread: 1.2}, []int{0, 1, 2}},
		{spec.Subset{Spread: 1.2, Among: []string{"A", "B"}}, []int{1, 2}},
	} {
		tc.subset.Name = "some"
		f.Report.Subsets = []spec.Subset{tc.subset}
		if got := f.Study().Subset("Some"); !cmp.Equal(got, tc.want) {
			t.Errorf("%+v: got %v, want %v", tc.subset, got, tc.want)
		}
	}
}

// The figures wanted are the last rows that the papers print, to within their
// rounding of the cells.
func TestRecomputesThePapersLastRows(t *testing.T) {
	type row map[string]float64
	for _, tc := range []struct {
		table     string
		q         grid.Query
		tolerance float64
		want      row
	}{
		{"adaptive-table2", grid.Query{Statistic: spec.RelativeGain}, 0.007, row{"SoA": 1, "1,2": 1.08, "1,4": 1.19, "2,4": 1.18}},
		{"adaptive-table2", grid.Query{Statistic: spec.Sum}, 2, row{"SoA": 1162, "1,2": 1071, "1,4": 1083, "2,4": 1022}},
		{"adaptive-table2", grid.Query{Statistic: spec.Sum, Measure: spec.Nodes}, 0, row{"SoA": 121336, "1,2": 138938, "1,4": 160220, "2,4": 180600}},
		// L=8 is left out: the paper prints 1.22, but its own cells give 1.195.
		{"adaptive-table4", grid.Query{Statistic: spec.RelativeGain, Unsolved: spec.AsLimit}, 0.007, row{"L=0": 0.67, "L=1": 1.13, "L=2": 1.20, "L=4": 1.20}},
		{"adaptive-table4", grid.Query{Statistic: spec.Sum, Unsolved: spec.AsLimit}, 3, row{"SoA": 1392, "L=0": 26380, "L=1": 1246, "L=8": 1253}},
		{"xnewton-table2", grid.Query{Statistic: spec.MeanRatio, Unsolved: spec.AsInfinite}, 0.01, row{"Xiter": 0.75, "Rand": 0.77, "R+R": 0.78, "R+op": 0.76, "2R+op": 0.85}},
		{"xnewton-table2", grid.Query{Statistic: spec.Solved, Within: 1000}, 0, row{"Ref": 18, "Xiter": 22, "Rand": 22, "R+op": 24}},
	} {
		f := reporttest.Paper(t, tc.table)
		for k, c := range f.Published.Cells {
			// Table 4 misprints the 20.0 of Table 2, which its totals use.
			if c.Instance == "coconut/dualc1" && c.Strategy == "SoA" {
				f.Published.Cells[k].Seconds = "20.0"
			}
		}
		s := f.Study()
		if tc.q.Rows = s.Subset(); tc.q.Measure == "" {
			tc.q.Measure = spec.Time
		}
		for name, want := range tc.want {
			tc.q.Strategy = s.Strategy(name)
			if got := s.Theirs.Compute(tc.q); !(math.Abs(got.X-want) <= tc.tolerance) || got.Unknown > 0 {
				t.Errorf("%s, %s of %s: got %+v, want %v", tc.table, tc.q.Statistic, name, got, want)
			}
		}
	}
}

func TestPublishedTimesAreScaledByTheirClockRates(t *testing.T) {
	s := reporttest.Paper(t, "cird-table2").Study()
	for row, printed := range []float64{23.1, 4.9} {
		if got := s.Theirs.Ratio(row, s.Strategy("Quad"), s.Strategy("CIRD1"), spec.Time, "").X; math.Abs(got-printed) > 0.05 {
			t.Errorf("%s: got %v, want %v", s.Instances[row].Name, got, printed)
		}
	}
}
