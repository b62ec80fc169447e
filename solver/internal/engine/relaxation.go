package engine

import (
	"github.com/runbench/runbench/solver/internal/base/bitset"
	"github.com/runbench/runbench/solver/internal/linear/lp"
	"github.com/runbench/runbench/solver/interval"
)

// A Relaxation describes constraints by linear rows. It may keep state, so goroutines
// do not share one.
type Relaxation interface {
	// Relax adds rows to p, whose first columns are the sides of box. The box is not
	// empty but may be unbounded. Every point of it that satisfies the constraints in
	// subset (all, if it is nil) satisfies the rows, for some values of any columns that
	// Relax adds. A row's tag is the number of its constraint, or -1 if it has none.
	//
	// Relax reports false if it proves that there is no such point.
	Relax(p *lp.Program, box interval.Box, subset bitset.Set) bool
}

// BlameRows reports as active the constraints whose rows took part in the proofs of p.
func (c Call) BlameRows(p *lp.Program) {
	if c.Active == nil {
		return
	}
	for i := range p.Rows() {
		if constraint, active := p.Row(i); active && constraint >= 0 {
			c.Active.Add(constraint)
		}
	}
}

// A Row says that at every solution x, Σ aₖ·(x − At)[Columns[k]] lies in Range for
// some aₖ in Coefficients[k].
type Row struct {
	Constraint   int
	Columns      []int
	Coefficients []interval.Interval
	At           []float64
	Range        interval.Interval
}

// Origin returns At[j], which is 0 beyond the end of At.
func (r *Row) Origin(j int) float64 {
	if j < len(r.At) {
		return r.At[j]
	}
	return 0
}
