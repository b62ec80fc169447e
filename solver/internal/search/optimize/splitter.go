package optimize

import (
	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/internal/search/branch"
	"github.com/runbench/runbench/solver/interval"
)

// A splitter branches by a bisection rule.
type splitter struct {
	rule      engine.Bisector
	cut       float64
	view      interval.Box
	showsCost bool
}

func newSplitter(w *worker, s Settings) splitter {
	if s.Bisector == nil {
		s.Bisector = LSmear
	}
	return splitter{s.Bisector(w.env), s.Cut, w.env.NewBox(), s.SplitCost}
}

// branch shows the rule y as a point by default, since splitting y mostly repeats the search. The
// plan holds the variable that was split last.
func (s splitter) branch(b interval.Box, p plan) (int, float64) {
	copy(s.view, b)
	if !s.showsCost {
		s.view[len(s.view)-1] = interval.Point(0)
	}
	j := s.rule.Choose(s.view, p.variable)
	if j < 0 {
		return -1, 0
	}
	return j, branch.Cut(b[j], s.cut)
}
