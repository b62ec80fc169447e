package grid

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/runbench/runbench/internal/report/spec"
	"github.com/runbench/runbench/internal/report/stats"
)

// A Query asks for one statistic of one strategy.
type Query struct {
	Statistic          spec.Statistic
	Measure            spec.Measure
	Strategy, Baseline int
	// Via, if set, asks for the strategy's statistic over the baseline's, each taken against Via.
	Via      *int
	Rows     []int
	Unsolved spec.Unsolved
	Within   float64 // for spec.Solved; 0 for no bound
	// Noise, if not 0, widens the range of times by that fraction, and leaves out
	// instances that both strategies finish below the time floor.
	Noise float64
}

// An Estimate is the answer to a Query.
type Estimate struct {
	Value
	Rows    []int // the instances that it rests on
	Unknown int   // left out for lack of a figure
	Skipped int   // left out as unsolved, or as too quick to time

	// The value is reduce of terms, over reduce of divisors if there are any.
	terms, divisors series
	reduce          func([]float64) float64
}

// Over returns the statistic of some of the instances, given as positions in e.Rows, which may repeat.
func (e Estimate) Over(picks []int) Value {
	if len(picks) == 0 {
		return unknown()
	}
	v := e.terms.reduce(e.reduce, picks)
	if e.divisors != nil {
		return divide(v, e.divisors.reduce(e.reduce, picks))
	}
	return v
}

// Picks returns the argument of Over that gives e itself.
func (e Estimate) Picks() []int {
	picks := make([]int, len(e.Rows))
	for k := range picks {
		picks[k] = k
	}
	return picks
}

// A use is whether an instance enters a statistic.
type use int

const (
	used use = iota
	lacking
	skipped
)

// Compute answers q. Every statistic is monotone in each of its inputs, so its
// range follows from the ends of theirs.
func (g *Grid) Compute(q Query) Estimate {
	e := Estimate{reduce: reducers[q.Statistic]}
	for _, row := range q.Rows {
		term, divisor, use := g.term(q, row)
		switch use {
		case lacking:
			e.Unknown++
		case skipped:
			e.Skipped++
		default:
			if e.Rows, e.terms = append(e.Rows, row), append(e.terms, term); divisor.Known() {
				e.divisors = append(e.divisors, divisor)
			}
		}
	}
	e.Value = e.Over(e.Picks())
	return e
}

// term returns what one instance adds to the statistic and, if that is a quotient, to its divisor.
func (g *Grid) term(q Query, row int) (term, divisor Value, u use) {
	if q.Statistic.IsCount() {
		n := g.solved(q, row, q.Strategy)
		if q.Statistic == spec.MoreSolved {
			n -= g.solved(q, row, q.Baseline)
		}
		if math.IsNaN(n) {
			u = lacking
		}
		return exactly(n), unknown(), u
	}
	if q.Via != nil {
		own, rival := q, q
		own.Via, own.Baseline = nil, *q.Via
		rival.Via, rival.Strategy, rival.Baseline = nil, q.Baseline, *q.Via
		term, _, u = g.term(own, row)
		divisor, _, v := g.term(rival, row)
		return term, divisor, max(u, v)
	}
	s, b, u := g.pair(q, row)
	switch {
	case q.Statistic == spec.SumRatio:
		return s, b, u
	case q.Statistic.NeedsBaseline():
		return divide(s, b), unknown(), u
	}
	return s, unknown(), u
}

// pair returns the strategy's value on an instance and, if q needs it, the baseline's.
func (g *Grid) pair(q Query, row int) (s, b Value, u use) {
	s, b = g.Treated(row, q.Strategy, q.Measure, q.Unsolved), exactly(1)
	unsolved := g.Cells[row][q.Strategy].State().Unfinished()
	if q.Statistic.NeedsBaseline() {
		b = g.Treated(row, q.Baseline, q.Measure, q.Unsolved)
		unsolved = unsolved || g.Cells[row][q.Baseline].State().Unfinished()
	}
	switch {
	case unsolved && (q.Unsolved == spec.Skip || !q.Measure.IsCost()):
		return s, b, skipped
	case !s.Known() || !b.Known():
		return s, b, lacking
	}
	noisy := q.Noise > 0 && q.Measure == spec.Time
	if q.Statistic.NeedsBaseline() {
		if math.IsInf(s.Hi, 1) && math.IsInf(b.Hi, 1) || noisy && max(s.Hi, b.Hi) < g.TimeFloor {
			return s, b, skipped
		}
		if s.uncounted() || b.uncounted() {
			return s, b, lacking
		}
		s, b = g.comparable(s, row, q.Strategy, q.Measure), g.comparable(b, row, q.Baseline, q.Measure)
	}
	if noisy {
		s.Lo, s.Hi = s.Lo/(1+q.Noise), s.Hi*(1+q.Noise)
	}
	return s, b, used
}

// reducers take the strategy's values, or its ratios to the baseline.
var reducers = map[spec.Statistic]func([]float64) float64{
	spec.Sum:        floats.Sum,
	spec.SumRatio:   floats.Sum,
	spec.Solved:     floats.Sum,
	spec.MoreSolved: floats.Sum,
	spec.Mean:       mean,
	spec.Median:     stats.Median,
	spec.MeanRatio:  mean,
	spec.MaxRatio:   slices.Max[[]float64],
	spec.P95Ratio: func(r []float64) float64 {
		return stat.Quantile(0.95, stat.Empirical, slices.Sorted(slices.Values(r)), nil)
	},
	spec.GeomeanRatio: func(r []float64) float64 { return stat.GeometricMean(r, nil) },
	spec.GeomeanGain:  func(r []float64) float64 { return 1 / stat.GeometricMean(r, nil) },
	spec.MeanGain:     func(r []float64) float64 { return meanOf(r, func(x float64) float64 { return 1 / x }) },
	spec.RelativeGain: func(r []float64) float64 {
		return meanOf(r, func(x float64) float64 { return min(1/x, 1) }) / meanOf(r, func(x float64) float64 { return min(x, 1) })
	},
	spec.Wins: func(r []float64) float64 {
		return float64(floats.Count(func(x float64) bool { return x < 1 }, r)) / float64(len(r))
	},
}

func mean(xs []float64) float64 { return stat.Mean(xs, nil) }

func meanOf(xs []float64, f func(float64) float64) float64 {
	sum := 0.0
	for _, x := range xs {
		sum += f(x)
	}
	return sum / float64(len(xs))
}

type series []Value

// reduce applies a monotone function to the picked figures and to the ends of their ranges.
func (s series) reduce(f func([]float64) float64, picks []int) Value {
	xs, los, his := make([]float64, len(picks)), make([]float64, len(picks)), make([]float64, len(picks))
	for i, k := range picks {
		xs[i], los[i], his[i] = s[k].X, s[k].Lo, s[k].Hi
	}
	a, b := f(los), f(his)
	return Value{f(xs), min(a, b), max(a, b)}
}

func divide(s, b Value) Value { return Value{s.X / b.X, s.Lo / b.Hi, s.Hi / b.Lo} }

// Treated is Value, with an unfinished run counted as u says.
func (g *Grid) Treated(row, column int, m spec.Measure, u spec.Unsolved) Value {
	v := g.Value(row, column, m)
	switch {
	case v.Exact() || !v.Known():
		return v
	case u == spec.AsLimit && m == spec.Time && g.TimeLimit > 0 && !g.Cells[row][column].Counted():
		return exactly(max(v.X, g.Cells[row][column].timeLimit(g.TimeLimit))) // running out of memory early is no gain
	case u == spec.AsLimit && v.X > 0:
		return exactly(v.X)
	case u == spec.AsInfinite:
		return exactly(math.Inf(1))
	}
	return v
}

// Floor returns the least that a value of m counts as in a ratio.
func (g *Grid) Floor(m spec.Measure) float64 {
	switch m {
	case spec.Time:
		return g.TimeFloor
	case spec.Reduction, spec.InnerVolume:
		return 0x1p-200
	default:
		return 1
	}
}

// comparable prepares a cell's value for a ratio: it applies the floor and,
// where a paper mixes machines, scales times by their clock rates.
func (g *Grid) comparable(v Value, row, column int, m spec.Measure) Value {
	floor, scale := g.Floor(m), 1.0
	if p := g.Cells[row][column].Printed; p != nil && m == spec.Time {
		if ghz, ok := p.GHz.Value(); ok {
			scale = ghz
		}
	}
	return Value{max(v.X, floor) * scale, max(v.Lo, floor) * scale, max(v.Hi, floor) * scale}
}

// Ratio returns a strategy's value over a baseline's on one instance.
func (g *Grid) Ratio(row, strategy, baseline int, m spec.Measure, u spec.Unsolved) Value {
	return g.Compute(Query{Statistic: spec.MeanRatio, Measure: m, Strategy: strategy, Baseline: baseline, Rows: []int{row}, Unsolved: u}).Value
}

// solved is 1 or 0 for a cell, or NaN if that is not known.
func (g *Grid) solved(q Query, row, column int) float64 {
	switch state := g.Cells[row][column].State(); {
	case state.Unfinished():
		return 0
	case state != Solved:
		return math.NaN()
	case q.Within == 0:
		return 1
	}
	switch t := g.Value(row, column, spec.Time); {
	case !t.Known():
		return math.NaN()
	case t.X > q.Within:
		return 0
	}
	return 1
}
