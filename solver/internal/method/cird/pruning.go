package cird

import (
	"github.com/runbench/runbench/solver/internal/linear/lp"
	"github.com/runbench/runbench/solver/interval"
)

// Pruning holds the choices in affine pruning (section 4.2). It narrows the noise
// symbols, which is the second of the paper's strategies and the one it runs.
type Pruning struct {
	// Descendants makes the set H all that is below the pruned node, and not just
	// the variables.
	Descendants bool
	// Thin lets a node other than the ground be pruned when the error of its form
	// is less than this part of the form's radius.
	Thin float64
	// Plain computes the forms without regard to the nodes' ranges, where they are bounded.
	Plain bool
}

// CanPrune implements Representation.
func (f *Forms) CanPrune(n int32) bool {
	if n == Ground {
		return true
	}
	if f.options.Thin == 0 {
		return false
	}
	z := f.forms[n]
	hull := z.Hull()
	return z.Err < f.options.Thin*0.5*(hull.Hi()-hull.Lo()) && !z.Range.Subset(f.ranges.Of[n])
}

// Prune implements Representation. It takes the hull of the paper's PCS_L, in
// which each node's own variable and error are eliminated.
func (f *Forms) Prune(s *Scheme, n int32) bool {
	symbols := f.symbols
	if n != Ground {
		symbols = f.forms[n].Symbols
	}
	if !f.load(n, symbols) {
		return false
	}
	start := f.program.Work()
	f.program.Notable, f.program.Stop = s.call.Threshold, f.env.Stop
	feasible := f.program.Hull(len(symbols), lp.HullOptions{})
	f.env.Charge(int(f.program.Work()-start) + 10*len(symbols))
	s.call.BlameRows(&f.program) // only the ground's rows name constraints; at other nodes the scheme reports
	return feasible && f.update(s, n, symbols)
}

var unit = interval.New(-1, 1)

// load sets up the program of node n, or reports that a symbol has no value left.
func (f *Forms) load(n int32, symbols []int32) bool {
	for k, j := range symbols {
		f.column[j], f.noise[k] = int32(k), unit
		if x := f.forms[j]; x.Coefs[0] > 0 {
			f.noise[k] = f.ranges.Of[j].Sub(interval.Point(x.Centre)).Div(interval.Point(x.Coefs[0])).Intersect(unit)
		}
	}
	if f.noise[:len(symbols)].IsEmpty() {
		return false
	}
	f.program.Reset(f.noise[:len(symbols)])
	if n == Ground {
		for i, root := range f.ranges.Roots {
			if f.ranges.Chosen(i) {
				f.addRow(root.Node, i)
			}
		}
		return true
	}
	f.addRow(n, -1)
	for _, child := range f.ranges.Nodes[n].Children {
		if int(child) >= f.ranges.Variables {
			f.addRow(child, -1)
		}
	}
	return true
}

// addRow says that the form of node n meets its range.
func (f *Forms) addRow(n int32, tag int) {
	z := f.forms[n]
	if !z.IsBounded() {
		return
	}
	row := f.row[:len(z.Symbols)]
	for k, j := range z.Symbols {
		row[k] = f.column[j]
	}
	allowed := f.ranges.Of[n].Sub(z.Remainder())
	f.program.AddRow(row, z.Coefs, nil, allowed.Lo(), allowed.Hi(), tag)
}

// update passes the narrowed symbols on to the set H.
func (f *Forms) update(s *Scheme, n int32, symbols []int32) bool {
	changed := false
	for k, j := range symbols {
		f.narrowed[j] = f.program.Bounds(k)
		changed = changed || f.narrowed[j] != f.noise[k]
	}
	if !changed {
		return true
	}
	if c := s.running; c != nil {
		return c.run(c.update)
	}
	for k, j := range symbols {
		if f.narrowed[j] != f.noise[k] && !f.narrow(s, j, n) {
			return false
		}
	}
	if !f.options.Descendants {
		return true
	}
	clear(f.below)
	for i := len(f.ranges.Live) - 1; i >= 0; i-- {
		m := f.ranges.Live[i]
		if n == Ground || f.below[m] {
			if !f.narrow(s, m, n) {
				return false
			}
		} else if m != n {
			continue
		}
		for _, child := range f.ranges.Nodes[m].Children {
			f.below[child] = true
		}
	}
	return true
}

// narrowCost is the work of narrow for each symbol.
const narrowCost = 6

// narrow evaluates the form of node m on the narrowed symbols (equation 19).
func (f *Forms) narrow(s *Scheme, m, source int32) bool {
	z := f.forms[m]
	if !z.IsBounded() {
		return true
	}
	f.env.Charge(narrowCost * len(z.Symbols))
	return s.Narrow(m, z.Within(f.narrowed), source)
}
