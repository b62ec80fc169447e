package tabulate

import (
	"cmp"
	"fmt"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/runbench/runbench/internal/report/doc"
	"github.com/runbench/runbench/internal/report/grid"
	"github.com/runbench/runbench/internal/report/spec"
	"github.com/runbench/runbench/internal/report/stats"
)

// farOff is the factor beyond which a cell is listed by name.
const farOff = 4

// An Agreement says how close our figures come to the published ones.
type Agreement struct {
	Table    *doc.Table
	Quantity string           // what the series hold
	Series   []doc.Series     // X is published and Y is ours
	Counts   []doc.CountRatio // none for a summary table
}

// Agree compares a study with its paper; main is its table. It returns nil when they have no figure in common.
func Agree(s *grid.Study, main *doc.Table) *Agreement {
	var a *Agreement
	switch {
	case s.Published == nil || len(s.Strategies) == 0:
		return nil
	case len(s.Report.Table.Summary) > 0:
		a = agreeOnSummary(s, main)
	default:
		a = agreeOnCells(s)
	}
	if len(a.Series) == 0 {
		return nil
	}
	a.Table.Title = "Agreement with the paper"
	return a
}

// agreementRow gives a series' size, the geometric mean of its ratios and its rank correlation.
func agreementRow(s doc.Series) doc.Row {
	ratio := stat.GeometricMean(s.Y, nil) / stat.GeometricMean(s.X, nil)
	correlation := doc.Number(stats.Spearman(s.X, s.Y), func(x float64) string { return fmt.Sprintf("%.2f", x) })
	return doc.Row{Name: s.Name, Cells: []doc.Cell{single(count(len(s.X))), single(doc.Number(ratio, doc.Ratio)), single(correlation)}}
}

func agreeOnCells(s *grid.Study) *Agreement {
	nodes := s.Label(spec.Nodes)
	a := &Agreement{Quantity: nodes, Table: &doc.Table{Corner: "Strategy", Columns: []doc.Column{
		{Label: "Cells"}, {Label: doc.Capitalized(nodes) + ", ours/paper"}, {Label: "Rank corr."},
		{Label: "Within 2, %"}, {Label: "Time over " + s.Strategies[s.Base].Name},
	}}}
	all, heldOut, even := doc.Series{Name: "All"}, doc.Series{Name: "Even rows"}, s.EvenRows()
	var outliers, unfinished []string
	for _, j := range s.Running(s.Report.Table.Strategies) {
		series := doc.Series{Name: s.Strategies[j].Name}
		for i, instance := range s.Instances {
			ours, theirs := s.Ours.Value(i, j, spec.Nodes), s.Theirs.Value(i, j, spec.Nodes)
			if s.Ours.Cells[i][j].State().Unfinished() && s.Theirs.Cells[i][j].State() == grid.Solved {
				unfinished = append(unfinished, series.Name+" on "+instance.Name)
			}
			if !ours.Exact() || !theirs.Exact() {
				continue
			}
			x, y := max(theirs.X, 1), max(ours.X, 1)
			series.Add(x, y)
			a.Counts = append(a.Counts, doc.CountRatio{Instance: instance.Name, Run: firstKey(s.Ours.Cells[i][j]), Ratio: y / x})
			if all.Add(x, y); even[i] {
				heldOut.Add(x, y)
			}
			if max(x/y, y/x) > farOff {
				outliers = append(outliers, fmt.Sprintf("%s on %s (%s)", series.Name, instance.Name, doc.Ratio(y/x)))
			}
		}
		if len(series.X) > 0 {
			row := agreementRow(series)
			row.Cells = append(row.Cells, withinTwo(series), doc.Cell{relativeTime(s, j)})
			a.Table.Body, a.Series = append(a.Table.Body, row), append(a.Series, series)
		}
	}
	total := func(series doc.Series) {
		row := agreementRow(series)
		row.Cells = append(row.Cells, withinTwo(series), nil)
		a.Table.Totals = append(a.Table.Totals, row)
	}
	if len(a.Series) > 1 {
		total(all)
	}
	if len(s.Readings) > 0 && len(heldOut.X) > 0 {
		total(heldOut)
	}
	a.Table.Notes = []string{"Ratios are geometric means over the cells solved on both sides; the correlation is Spearman's, of the " + nodes +
		". The machines differ, so times are compared only as ratios between columns."}
	if len(outliers) > 0 {
		a.Table.Notes = append(a.Table.Notes, fmt.Sprintf("More than %d times off: %s.", farOff, doc.List(outliers)))
	}
	if len(unfinished) > 0 {
		a.Table.Notes = append(a.Table.Notes, fmt.Sprintf("Finished in the paper but not here, %s: %s.", doc.Count(len(unfinished), "cell"), doc.List(unfinished)))
	}
	return a
}

func firstKey(c grid.Cell) string {
	for _, run := range c.Runs {
		if run != nil {
			return run.Key
		}
	}
	return ""
}

// withinTwo gives the share of a series' counts that are within a factor 2 of the published ones.
func withinTwo(s doc.Series) doc.Cell {
	return single(doc.Number(100*grid.NewFit(floats.DivTo(make([]float64, len(s.X)), s.Y, s.X)).Within, percent))
}

// relativeTime compares strategy j with the baseline on each side, over the
// instances on which all four times are known and large enough to divide.
func relativeTime(s *grid.Study, j int) doc.Entry {
	q := grid.Query{Statistic: spec.GeomeanRatio, Measure: spec.Time, Strategy: j, Baseline: s.Base}
	for i := range s.Instances {
		usable := true
		for _, g := range []*grid.Grid{s.Ours, s.Theirs} {
			for _, column := range []int{j, s.Base} {
				v := g.Value(i, column, spec.Time)
				usable = usable && v.Exact() && v.X > 0
			}
		}
		if usable {
			q.Rows = append(q.Rows, i)
		}
	}
	e := doc.Entry{Ours: doc.Number(s.Ours.Compute(q).X, doc.Ratio), Published: doc.Number(s.Theirs.Compute(q).X, doc.Ratio)}
	e.Ratio = quotient(e.Ours, e.Published)
	return e
}

// agreeOnSummary compares the columns that do not depend on a machine's speed.
func agreeOnSummary(s *grid.Study, main *doc.Table) *Agreement {
	a := &Agreement{Quantity: "figure", Table: &doc.Table{
		Corner:  "Column",
		Columns: []doc.Column{{Label: "Figures"}, {Label: "Ours/paper"}, {Label: "Rank corr."}},
		Notes:   []string{"Ratios are geometric means; the correlation is Spearman's, between the two orders of the rows. The baseline and times in seconds are left out."},
	}}
	for c, column := range s.Report.Table.Summary {
		if isAbsoluteTime(column.Statistic, cmp.Or(column.Measure, spec.Time)) {
			continue
		}
		series := doc.Series{Name: strings.TrimPrefix(column.Heading+": "+column.Label, ": ")}
		for _, row := range main.Body {
			// The baseline over itself is 1 on both sides, which proves nothing.
			trivial := column.Statistic.NeedsBaseline() && s.Strategy(column.StrategyIn(row.Name)) == s.BaselineOr(column.Baseline)
			if e := row.Cells[c][0]; e.Ratio.Numeric && !trivial {
				series.Add(e.Published.Number, e.Ours.Number)
			}
		}
		if len(series.X) > 0 {
			a.Table.Body, a.Series = append(a.Table.Body, agreementRow(series)), append(a.Series, series)
		}
	}
	return a
}
