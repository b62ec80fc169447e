package grid

import (
	"math"
	"slices"
	"strings"

	"github.com/runbench/runbench/internal/report/spec"
)

// Subset returns the instances that were run and lie in all of the named
// subsets. An empty name is no condition.
func (s *Study) Subset(names ...string) []int {
	var rows []int
	for i, instance := range s.Instances {
		if instance.Run {
			rows = append(rows, i)
		}
	}
	for _, subset := range s.Report.Subsets {
		if slices.ContainsFunc(names, func(n string) bool { return strings.EqualFold(n, subset.Name) }) {
			if slices.ContainsFunc(subset.SolvedBy, func(p string) bool { return len(s.Running([]string{p})) == 0 }) {
				return nil // a strategy that was not run solves nothing
			}
			solvers, timed := s.Running(subset.SolvedBy), s.Running(subset.Among)
			rows = slices.DeleteFunc(rows, func(i int) bool {
				return !s.Instances[i].namedBy(subset) ||
					len(subset.SolvedBy) > 0 && !s.solvedByAll(i, solvers) ||
					!s.timesFit(i, timed, subset)
			})
		}
	}
	return rows
}

// Matches reports whether the instance's name fits one of the patterns.
func (i Instance) Matches(patterns []string) bool {
	return spec.MatchAny(patterns, i.Name) || spec.MatchAny(patterns, plainName(i.Name))
}

func (i Instance) namedBy(subset spec.Subset) bool {
	tagged := slices.ContainsFunc(i.Groups, func(g string) bool { return spec.MatchAny(subset.Groups, g) })
	return (len(subset.Instances) == 0 || i.Matches(subset.Instances)) &&
		(len(subset.Groups) == 0 || tagged) && !i.Matches(subset.Except)
}

func (s *Study) solvedByAll(row int, strategies []int) bool {
	return !slices.ContainsFunc(strategies, func(j int) bool { return s.Ours.Cells[row][j].State() != Solved })
}

func (s *Study) timesFit(row int, strategies []int, subset spec.Subset) bool {
	if subset.MinTime == 0 && subset.MaxTime == 0 && subset.Spread == 0 {
		return true
	}
	inBand := subset.MinTime == 0 && subset.MaxTime == 0
	shortest, longest := math.Inf(1), 0.0
	for _, j := range strategies {
		t := s.Ours.Value(row, j, spec.Time)
		if !t.Known() {
			continue
		}
		if t.Exact() && t.X >= float64(subset.MinTime) && (subset.MaxTime == 0 || t.X <= float64(subset.MaxTime)) {
			inBand = true
		}
		x := max(t.X, s.Ours.TimeFloor)
		shortest, longest = min(shortest, x), max(longest, x)
	}
	return inBand && (subset.Spread == 0 || longest > subset.Spread*shortest)
}
