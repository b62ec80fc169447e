// Package lu solves sparse square systems whose columns change one at a time, as a simplex
// basis does. Nothing here is proved.
package lu

import (
	"math"
	"sync/atomic"
)

// negligible is the magnitude below which an entry of a solution is taken for zero.
const negligible = 0x1p-60

// Factors are those of a matrix B, followed by one elementary factor for each column replaced
// since: the product form of Dantzig and Orchard-Hays. The zero value is ready for Factor.
type Factors struct {
	// Work counts the entries touched.
	Work int64
	// Stop, if not nil, makes Factor fail once it is set.
	Stop *atomic.Bool

	// The triangular factors, numbered by step of the elimination. Each is held both ways, so
	// that every solve can skip the zeros of its vector.
	lower, upperRows, lowerRows, upper Matrix
	diagonal                           []float64
	rows, columns                      order

	updates  Matrix
	replaced []Entry // the column and the pivot of each update
	// spent is the work that the updates have added to solves, and cost that of Factor.
	spent, cost int64

	scratch Vector
	active
}

// An order tells which line was eliminated in which step.
type order struct {
	line []int32
	step []int32 // -1 until then
}

// Solve replaces v by B⁻¹v.
func (f *Factors) Solve(v *Vector) {
	t := &f.scratch
	f.permute(t, v, f.rows.step)
	for k := range t.Support.Ascending() {
		f.spread(k, &f.lower)
	}
	for k := range t.Support.Descending() {
		t.At[k] /= f.diagonal[k]
		f.spread(k, &f.upper)
	}
	f.permute(v, t, f.columns.line)
	work := len(f.replaced)
	for k, pivot := range f.replaced {
		if x := v.At[pivot.Index] / pivot.Value; math.Abs(x) > negligible {
			v.At[pivot.Index] = x
			v.AddTimes(-x, f.updates.Line(k))
			work += len(f.updates.Line(k))
		}
	}
	f.Work, f.spent = f.Work+int64(work), f.spent+int64(work)
}

// SolveTransposed replaces v by B⁻ᵀv.
func (f *Factors) SolveTransposed(v *Vector) {
	for k := len(f.replaced) - 1; k >= 0; k-- {
		pivot := f.replaced[k]
		x := v.At[pivot.Index]
		for _, e := range f.updates.Line(k) {
			x -= float64(e.Value * v.At[e.Index])
		}
		if v.At[pivot.Index] = x / pivot.Value; x != 0 {
			v.Support.Add(int(pivot.Index))
		}
	}
	work := int64(len(f.replaced) + f.updates.Size()/2)
	f.Work, f.spent = f.Work+work, f.spent+work

	t := &f.scratch
	f.permute(t, v, f.columns.step)
	for k := range t.Support.Ascending() {
		t.At[k] /= f.diagonal[k]
		f.spread(k, &f.upperRows)
	}
	for k := range t.Support.Descending() {
		f.spread(k, &f.lowerRows)
	}
	f.permute(v, t, f.rows.line)
}

// spread takes entry k of the scratch vector, which is final, out of the others.
func (f *Factors) spread(k int, triangle *Matrix) {
	if x := f.scratch.At[k]; math.Abs(x) > negligible {
		line := triangle.Line(k)
		f.scratch.AddTimes(-x, line)
		f.Work += int64(len(line))
	}
}

// permute moves each entry i of from to place[i] of the zero vector to.
func (f *Factors) permute(to, from *Vector, place []int32) {
	for i := range from.Support.Ascending() {
		if x := from.At[i]; math.Abs(x) > negligible {
			to.Add(int(place[i]), x)
		}
		from.At[i] = 0
		f.Work += 2
	}
	clear(from.Support)
	f.Work += int64(len(from.Support) / 2)
}

// Replace replaces column j of B by a, given B⁻¹a.
func (f *Factors) Replace(j int, solved *Vector) {
	for i := range solved.Support.Ascending() {
		if x := solved.At[i]; i != j && math.Abs(x) > negligible {
			f.updates.Push(i, x)
		}
	}
	f.updates.End()
	f.replaced = append(f.replaced, Entry{int32(j), solved.At[j]})
}

// Updates returns the number of columns replaced since Factor.
func (f *Factors) Updates() int { return len(f.replaced) }

// Worn reports whether the updates have cost as much as new factors would, or are so many that
// their errors may tell.
func (f *Factors) Worn() bool { return f.spent > f.cost || len(f.replaced) >= 300 }
