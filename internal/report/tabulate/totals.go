package tabulate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/runbench/runbench/internal/report/doc"
	"github.com/runbench/runbench/internal/report/grid"
	"github.com/runbench/runbench/internal/report/published"
	"github.com/runbench/runbench/internal/report/spec"
)

// treatments end a note by saying how unfinished runs count.
var treatments = map[spec.Unsolved]string{
	spec.AsLimit:    ", counting unfinished runs at their limit",
	spec.AsInfinite: ", counting unfinished runs as infinite",
	spec.Skip:       ", leaving out unfinished runs",
}

// define says what a statistic is, for any strategy.
func define(s *grid.Study, statistic spec.Statistic, m spec.Measure, base int) string {
	return strings.Replace(s.Define(statistic, m, "strategy", s.Strategies[base].Name), " of strategy", "", 1)
}

func (l layout) totalRows(total spec.Total) []int {
	return slices.DeleteFunc(l.Subset(total.Over), func(i int) bool {
		_, counted := slices.BinarySearch(l.counted, i)
		return !counted
	})
}

// total returns a row of statistics, and after it the row as printed if the config gives that.
func (l layout) total(total spec.Total) []doc.Row {
	q := grid.Query{Statistic: total.Statistic, Baseline: l.BaselineOr(total.Baseline), Rows: l.totalRows(total), Unsolved: total.Unsolved}
	if q.Baseline < 0 {
		return nil
	}
	row := doc.Row{Name: total.Label, Cells: make([]doc.Cell, len(l.columns()))}
	measures := []spec.Measure{cmp.Or(total.Measure, spec.Time)}
	if total.Measure == "" && isAbsoluteTime(total.Statistic, spec.Time) {
		measures = l.Show
	}
	if !total.Statistic.IsCount() {
		row.Lines = l.lines(measures)
	}
	wanted := l.Select(total.Strategies)
	for _, q.Measure = range measures {
		baseline := l.totalEntry(total, q, q.Baseline)
		for c, j := range l.strategies {
			if slices.Contains(wanted, j) {
				e := l.totalEntry(total, q, j)
				compare(&e, isAbsoluteTime(q.Statistic, q.Measure), baseline)
				row.Cells[len(l.Facts)+c] = append(row.Cells[len(l.Facts)+c], e)
			}
		}
	}
	if len(total.Printed) == 0 {
		return []doc.Row{row}
	}
	printed := doc.Row{Name: total.Label + ", as printed", Cells: make([]doc.Cell, len(row.Cells))}
	columns := total.PrintedColumns(l.Published.Strategies())
	for k, name := range columns[:min(len(columns), len(total.Printed))] {
		if c := slices.Index(l.strategies, l.Strategy(name)); c >= 0 {
			printed.Cells[len(l.Facts)+c] = doc.Cell{{Published: asPrinted(published.Number(total.Printed[k]))}}
		}
	}
	return []doc.Row{row, printed}
}

func (l layout) totalEntry(total spec.Total, q grid.Query, j int) doc.Entry {
	var e doc.Entry
	strategy := l.Study.Strategies[j]
	if strategy.NodesOnly && q.Measure == spec.Time && !q.Statistic.IsCount() {
		return e
	}
	q.Strategy, q.Within = j, float64(total.Within)
	if strategy.Run {
		e.Ours = estimated(l.Ours.Compute(q), q)
	}
	if strategy.Published {
		q.Within = float64(cmp.Or(total.PublishedWithin, total.Within))
		// A total over some of the rows would pass for one over all of them.
		switch theirs := l.Theirs.Compute(q); {
		case theirs.Unknown > 0:
			e.Published = word(markLost)
		case theirs.Known():
			e.Published = bounded(theirs.Value, q.Format())
		}
	}
	return e
}

// defineTotal says what a row of totals is, unless its label leaves no doubt.
func (l layout) defineTotal(total spec.Total) string {
	base := l.BaselineOr(total.Baseline)
	text, plain := map[spec.Statistic]string{spec.Sum: "the sum", spec.Solved: "instances solved"}[total.Statistic]
	if base < 0 || plain && total.Over == "" && total.Within+total.PublishedWithin == 0 && treatments[total.Unsolved] == "" {
		return ""
	}
	if !plain {
		text = define(l.Study, total.Statistic, cmp.Or(total.Measure, spec.Time), base)
	}
	if total.Within > 0 {
		text += fmt.Sprintf(" within %s s", doc.Plain(float64(total.Within)))
	}
	if total.PublishedWithin > 0 {
		text += fmt.Sprintf(" (in the paper, within %s s)", doc.Plain(float64(total.PublishedWithin)))
	}
	if total.Over != "" {
		text += fmt.Sprintf(", over the %s of the subset %q", doc.Count(len(l.totalRows(total)), "instance"), total.Over)
	}
	text += treatments[total.Unsolved]
	if s := total.Statistic; s.NeedsBaseline() && !s.IsCount() && total.Unsolved != spec.AsLimit && total.Unsolved != spec.Skip {
		text += ", without the instances that neither finishes"
	}
	return fmt.Sprintf("%s: %s.", total.Label, text)
}
