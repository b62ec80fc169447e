package claim

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/runbench/runbench/internal/record"
	"github.com/runbench/runbench/internal/report/doc"
	"github.com/runbench/runbench/internal/report/grid"
	"github.com/runbench/runbench/internal/report/spec"
)

const (
	// roundoff lets a mean of equal ratios miss them by a rounding error.
	roundoff = 1e-12
	// Fewer instances than smallestSample cannot stand for others; among more
	// than largeSample, no single one is looked at.
	smallestSample, largeSample = 3, 200
)

// bound holds the whole range of a statistic against the check's bounds.
func (j judge) bound(c spec.Check, q grid.Query) finding {
	definition := doc.Capitalized(j.Define(q.Statistic, q.Measure, j.Strategies[q.Strategy].Name, j.Strategies[q.Baseline].Name))
	e := j.Ours.Compute(q)
	if !e.Known() {
		return undecided(definition + ": no figure, since the runs are missing, unfinished or too short to time.")
	}
	widen := func(other grid.Estimate) {
		if other.Known() {
			e.Lo, e.Hi = min(e.Lo, other.Lo), max(e.Hi, other.Hi)
		}
	}
	for _, g := range j.BySeed {
		widen(g.Compute(q))
	}
	sampled := j.sampled(c.Over)
	if sampled && !isAverage(q.Statistic) {
		e.Hi = math.Inf(1) // the other instances could raise a total, a count or a maximum
	} else if sampled && len(q.Rows) <= largeSample {
		// An average must not hang on one instance.
		for k := range q.Rows {
			without := q
			without.Rows = slices.Delete(slices.Clone(q.Rows), k, k+1)
			widen(j.Ours.Compute(without))
		}
	}
	least, most := math.Inf(-1), math.Inf(1)
	var needs []string
	if b := c.AtLeast; b != nil {
		least, needs = *b-roundoff*math.Abs(*b), append(needs, "at least "+doc.Plain(*b))
	}
	if b := c.AtMost; b != nil {
		most, needs = *b+roundoff*math.Abs(*b), append(needs, "at most "+doc.Plain(*b))
	}

	f := finding{verdict: doc.Inconclusive, margin: min(e.X-least, most-e.X)}
	doubt := ""
	switch {
	case e.Unknown > 0:
	case j.lacksRuns(q):
		doubt = " Some of its runs are missing or failed."
	case sampled && q.Statistic == spec.MoreSolved:
		doubt = " Not all of its instances were run."
	case sampled && len(e.Rows) < smallestSample:
		doubt = " Too few of its instances were run."
	case j.mixesMachines && q.Measure == spec.Time && !q.Statistic.IsCount():
		doubt = " The times are from different machines."
	case e.Lo >= least && e.Hi <= most:
		f.verdict = doc.Reproduced
	case e.Hi < least || e.Lo > most:
		f.verdict = doc.NotReproduced
	}
	f.text = fmt.Sprintf("%s: %s; needs %s.%s", definition, describe(e, finer(q.Format(), e.Value, c.AtLeast, c.AtMost)), strings.Join(needs, " and "), doubt)
	q.Noise, q.Rows = 0, e.Rows
	if theirs := j.Theirs.Compute(q); len(theirs.Rows) == len(e.Rows) && q.Statistic.NeedsBaseline() {
		f.text += " There, the paper's cells give " + withRange(theirs.Value, q.Format()) + "."
	}
	return f
}

// lacksRuns reports whether a cell that q reads rests on only some of its seeds.
func (j judge) lacksRuns(q grid.Query) bool {
	return slices.ContainsFunc(q.Rows, func(i int) bool {
		cells := j.Ours.Cells[i]
		return cells[q.Strategy].Incomplete() || q.Statistic.NeedsBaseline() && cells[q.Baseline].Incomplete()
	})
}

// finer adds digits where rounding would show an end of v as equal to a bound that it is not.
func finer(format func(float64) string, v grid.Value, bounds ...*float64) func(float64) string {
	for _, b := range bounds {
		for _, end := range []float64{v.Lo, v.Hi} {
			if b != nil && format(end) == format(*b) && math.Abs(end-*b) > roundoff*math.Abs(*b) {
				return func(x float64) string { return strings.Replace(fmt.Sprintf("%.5g", x), "+Inf", "∞", 1) }
			}
		}
	}
	return format
}

func isAverage(s spec.Statistic) bool {
	return !slices.Contains([]spec.Statistic{spec.Sum, spec.Solved, spec.MoreSolved, spec.MaxRatio}, s)
}

// sampled reports whether only some of the instances that a check is about were
// run: some are missing or left out, and its subset does not just name ones that ran.
func (j judge) sampled(over string) bool {
	if (!j.Reduced || j.AllRows) && !slices.ContainsFunc(j.Rows, func(r record.Row) bool { return r.Missing != "" }) {
		return false
	}
	k := slices.IndexFunc(j.Report.Subsets, func(s spec.Subset) bool { return strings.EqualFold(s.Name, over) })
	if k < 0 || len(j.Report.Subsets[k].Instances) == 0 {
		return true
	}
	return slices.ContainsFunc(j.Report.Subsets[k].Instances, func(name string) bool {
		return strings.Contains(name, "*") || !slices.ContainsFunc(j.Instances, func(i grid.Instance) bool { return i.Run && i.Matches([]string{name}) })
	})
}

func withRange(v grid.Value, format func(float64) string) string {
	if format(v.Lo) == format(v.Hi) {
		return format(v.X)
	}
	return fmt.Sprintf("%s (%s to %s)", format(v.X), format(v.Lo), format(v.Hi))
}

func describe(e grid.Estimate, format func(float64) string) string {
	text := withRange(e.Value, format) + " on " + doc.Count(len(e.Rows), "instance")
	if e.Skipped > 0 {
		text += fmt.Sprintf(", without %d unfinished or too quick to time", e.Skipped)
	}
	if e.Unknown > 0 {
		text += fmt.Sprintf(", with no figure for %d more", e.Unknown)
	}
	return text
}
