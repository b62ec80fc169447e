package optimize

import (
	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/internal/lift"
	"github.com/runbench/runbench/solver/internal/search"
	"github.com/runbench/runbench/solver/interval"
)

// composed is the bounder made of the contractors, finders and bisector that a strategy
// lists, as the papers' are.
type composed struct {
	*worker
	contractor engine.Contractor
	finders    []finder
	splitter
	calls engine.Branch
}

func newComposed(w *worker, s Settings, g *lift.Graph) *composed {
	return &composed{worker: w, contractor: s.Contractor(w.env), finders: newFinders(w, s.Finders, g), splitter: newSplitter(w, s)}
}

func (c *composed) root() interval.Box { return c.env.Domain }

func (c *composed) bound(b interval.Box, split int) (plan, bool) {
	if !c.contractor.Contract(b, c.calls.Call(split)) || !c.evaluate(b) {
		return plan{}, false
	}
	for _, f := range c.finders {
		f.find(b)
	}
	return plan{variable: split}, true
}

// evaluate applies the natural enclosures, on which the search converges whatever the
// contractors are.
func (w *worker) evaluate(b interval.Box) bool {
	for i := range w.problem.Constraints {
		c := &w.env.Constraints[i]
		if value, _ := c.Eval(b); value.Intersect(c.Range.Outer).IsEmpty() {
			return false
		}
	}
	cost, _ := w.cost.Eval(b)
	b[w.n] = b[w.n].Intersect(cost)
	return !b[w.n].IsEmpty()
}

// A splitter branches by a bisection rule.
type splitter struct {
	rule search.Bisector
	cut  float64
	view interval.Box
}

func newSplitter(w *worker, s Settings) splitter {
	if s.Bisector == nil {
		s.Bisector = LSmear
	}
	return splitter{s.Bisector(w.env), s.Cut, w.env.NewBox()}
}

// branch shows the rule y as a point, since splitting y would only repeat the search. The plan
// holds the variable that was split last.
func (s splitter) branch(b interval.Box, p plan) (int, float64) {
	copy(s.view, b)
	s.view[len(s.view)-1] = interval.Point(0)
	j := s.rule.Choose(s.view, p.variable)
	if j < 0 {
		return -1, 0
	}
	return j, search.Cut(b[j], s.cut)
}
