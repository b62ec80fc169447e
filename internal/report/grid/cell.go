package grid

import (
	"math"
	"slices"

	"github.com/runbench/runbench/internal/record"
	"github.com/runbench/runbench/internal/report/published"
	"github.com/runbench/runbench/internal/report/spec"
	"github.com/runbench/runbench/internal/report/stats"
)

// A State is how a run, or most runs of a cell, ended.
type State uint8

// The states.
const (
	Absent    State = iota // not run, or not in the paper
	Solved                 // proofs of infeasibility included
	Timeout                // stopped at the limit on time, work or nodes
	Memory                 // stopped at the memory limit
	Imprecise              // ended without closing the gap
	Failed                 // crashed, which says nothing about its cost
	Lost                   // published, but unknown to us
)

// Unfinished reports whether the run took place and fell short, so that what
// it used is a lower bound on what solving costs.
func (s State) Unfinished() bool { return s == Timeout || s == Memory || s == Imprecise }

// Measured reports whether the state says anything about cost.
func (s State) Measured() bool { return s == Solved || s.Unfinished() }

// A Cell is one strategy on one instance: our runs, or a paper's figures.
type Cell struct {
	Runs    []*record.Run // by seed; nil where a run is not done
	Printed *published.Cell
}

func stateOf(run *record.Run) State {
	if run == nil {
		return Absent
	}
	switch run.Status {
	case record.Solved, record.Infeasible:
		return Solved
	case record.Timeout:
		return Timeout
	case record.Memory:
		return Memory
	case record.Imprecise:
		return Imprecise
	default:
		return Failed
	}
}

// State is Solved when more than half of the measured runs are, since the
// median cost is then known. Otherwise it is the commonest way of falling short.
func (c Cell) State() State {
	if c.Printed != nil {
		switch c.Printed.Status {
		case published.Solved:
			return Solved
		case published.Timeout:
			return Timeout
		case published.Memory:
			return Memory
		default:
			return Lost
		}
	}
	var count [Lost + 1]int
	for _, run := range c.Runs {
		count[stateOf(run)]++
	}
	if count[Solved] > count[Timeout]+count[Memory]+count[Imprecise] {
		return Solved
	}
	commonest := Timeout
	for _, s := range []State{Memory, Imprecise} {
		if count[s] > count[commonest] {
			commonest = s
		}
	}
	switch {
	case count[commonest] > 0:
		return commonest
	case count[Failed] > 0:
		return Failed
	}
	return Absent
}

// Mixed reports whether some of the cell's runs were solved and others ended otherwise.
func (c Cell) Mixed() bool {
	var solved, not bool
	for _, run := range c.Runs {
		solved = solved || stateOf(run) == Solved
		not = not || run != nil && stateOf(run) != Solved
	}
	return solved && not
}

// Number returns the published figure for m, as printed.
func (c Cell) Number(m spec.Measure) published.Number {
	if c.Printed == nil {
		return ""
	}
	switch m {
	case spec.Time:
		return c.Printed.Seconds
	case spec.Nodes:
		return c.Printed.Nodes
	case spec.Boxes:
		return c.Printed.Boxes
	case spec.Solutions:
		return c.Printed.Solutions
	default:
		return ""
	}
}

// A Value is a figure X, with the range [Lo, Hi] that unfinished runs leave
// open. X is NaN when nothing is known.
type Value struct{ X, Lo, Hi float64 }

func exactly(x float64) Value { return Value{x, x, x} }
func atLeast(x float64) Value { return Value{x, x, math.Inf(1)} }
func unknown() Value          { return exactly(math.NaN()) }

// Known reports whether v says anything.
func (v Value) Known() bool { return !math.IsNaN(v.X) }

// Exact reports whether v is known and no unfinished run bears on it.
func (v Value) Exact() bool { return v.Lo == v.Hi }

// uncounted reports whether v is that of an unfinished run which left no count.
func (v Value) uncounted() bool { return v.X == 0 && !v.Exact() }

// Value returns the median of m over a cell's seeds. An unfinished run ranks
// above every finished one.
func (g *Grid) Value(row, column int, m spec.Measure) Value {
	c := g.Cells[row][column]
	if m == spec.Time && g.nodesOnly[column] {
		return unknown()
	}
	if c.Printed != nil {
		return g.printedValue(c, m)
	}
	if len(c.Runs) == 1 {
		return g.runValue(c.Runs[0], m)
	}
	var los, his []float64
	for _, run := range c.Runs {
		if v := g.runValue(run, m); v.Known() {
			los, his = append(los, v.Lo), append(his, v.Hi)
		}
	}
	hi := stats.Median(his)
	if math.IsInf(hi, 1) {
		return atLeast(stats.Median(los))
	}
	return exactly(hi)
}

func (g *Grid) printedValue(c Cell, m spec.Measure) Value {
	x, ok := c.Number(m).Value()
	switch state := c.State(); {
	case state == Solved && ok:
		return exactly(x)
	case !state.Unfinished() || !m.IsCost():
		return unknown()
	case !ok && state == Timeout && m == spec.Time:
		return atLeast(g.TimeLimit)
	}
	return atLeast(x)
}

func (g *Grid) runValue(run *record.Run, m spec.Measure) Value {
	state := stateOf(run)
	if state != Solved && (!state.Unfinished() || !m.IsCost()) {
		return unknown()
	}
	x, scale := measure(run, m, g.count), 1.0
	if m == spec.Time {
		scale = g.price.scale(run)
		x *= scale
	}
	switch limit := run.Job.Limits.Seconds; {
	case state == Solved:
		return exactly(x)
	case math.IsNaN(x):
		return atLeast(0)
	case state == Timeout && m == spec.Time && limit > 0 && run.Limit == "":
		return atLeast(limit * scale)
	}
	return atLeast(x)
}

// timeLimit returns that of the cell's runs, which may differ from the table's.
func (c Cell) timeLimit(table float64) float64 {
	for _, run := range c.Runs {
		if run != nil && run.Job.Limits.Seconds > 0 {
			return run.Job.Limits.Seconds
		}
	}
	return table
}

// Incomplete reports whether one of the cell's runs is not done, or failed.
func (c Cell) Incomplete() bool {
	return slices.ContainsFunc(c.Runs, func(run *record.Run) bool { return !stateOf(run).Measured() })
}

// Counted reports whether a limit on work or nodes stopped one of the cell's runs.
func (c Cell) Counted() bool {
	return slices.ContainsFunc(c.Runs, func(run *record.Run) bool { return run != nil && run.Limit != "" })
}
