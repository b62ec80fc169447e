package claim

import (
	"fmt"
	"math"

	"github.com/runbench/runbench/internal/report/doc"
	"github.com/runbench/runbench/internal/report/grid"
	"github.com/runbench/runbench/internal/report/spec"
)

// decisiveFactor is how many times longer than a rival's solve a timeout must
// last to count as not solving, under a shorter limit than the paper's.
const decisiveFactor = 10

func (j judge) solves(c spec.Check, own int, rows []int) finding {
	want := c.Solves
	f := finding{verdict: doc.Reproduced}
	shorter := j.Ours.TimeLimit > 0 && j.Ours.TimeLimit < j.Theirs.TimeLimit
	solved := 0
	var against, open []string
	for _, i := range rows {
		cell, name := j.Ours.Cells[i][own], j.Instances[i].Name
		state := cell.State()
		if state == grid.Solved {
			solved++
		}
		switch {
		case !state.Measured() || cell.Mixed() || cell.Incomplete(),
			state == grid.Timeout && shorter && (want == spec.SolvesAll || j.fastest(i)*decisiveFactor > j.Ours.TimeLimit):
			f.verdict, open = min(f.verdict, doc.Inconclusive), append(open, name)
		case (state == grid.Solved) != (want == spec.SolvesAll):
			f.verdict, against = doc.NotReproduced, append(against, name)
		}
	}
	f.text = fmt.Sprintf("%s solves %d of %s", j.Strategies[own].Name, solved, doc.Count(len(rows), "instance"))
	if t := j.Ours.Value(rows[0], own, spec.Time); len(rows) == 1 && t.Exact() {
		f.text += fmt.Sprintf(", in %s s", doc.Seconds(t.X))
	} else if j.Ours.TimeLimit > 0 {
		f.text += fmt.Sprintf(" within %s s", doc.Plain(j.Ours.TimeLimit))
	}
	f.text += fmt.Sprintf("; needs %s.", want)
	if len(against) > 0 && len(rows) > 1 {
		f.text += fmt.Sprintf(" Against: %s.", doc.List(against))
	}
	if len(open) > 0 {
		f.text += fmt.Sprintf(" Left open by a short limit, a missing run or seeds that differ: %s.", doc.List(open))
	}
	// One instance can refute the claim, but a sample cannot prove it.
	if f.verdict == doc.Reproduced && j.sampled(c.Over) {
		f.verdict, f.text = doc.Inconclusive, f.text+" Not all of its instances were run."
	}
	return f
}

// fastest returns the shortest time in which any strategy solves an instance.
func (j judge) fastest(row int) float64 {
	best := math.Inf(1)
	for column := range j.Strategies {
		if t := j.Ours.Value(row, column, spec.Time); t.Exact() {
			best = min(best, t.X)
		}
	}
	return best
}
