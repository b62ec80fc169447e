package lu

import (
	"slices"

	"github.com/runbench/runbench/solver/internal/base/bitset"
)

// A Vector is dense, but knows where it may be nonzero.
type Vector struct {
	At      []float64
	Support bitset.Set
}

// Reset makes v a zero vector of length n.
func (v *Vector) Reset(n int) { v.At, v.Support = zeros(v.At, n), zeros(v.Support, n/64+1) }

// Clear zeroes v.
func (v *Vector) Clear() {
	for i := range v.Support.Ascending() {
		v.At[i] = 0
	}
	clear(v.Support)
}

// Add adds x to entry i.
func (v *Vector) Add(i int, x float64) {
	v.At[i] += x
	v.Support.Add(i)
}

// AddTimes adds x times a line of a matrix.
func (v *Vector) AddTimes(x float64, line []Entry) {
	for _, e := range line {
		v.Add(int(e.Index), float64(x*e.Value))
	}
}

// An Entry is a nonzero of a line.
type Entry struct {
	Index int32
	Value float64
}

// A Matrix is a list of sparse lines, which its user takes for rows or for columns.
type Matrix struct {
	starts  []int32
	entries []Entry
}

// Reset removes all lines. It must precede any other use.
func (a *Matrix) Reset() { a.starts, a.entries = append(a.starts[:0], 0), a.entries[:0] }

// Push adds an entry to the line that End will close.
func (a *Matrix) Push(index int, value float64) {
	a.entries = append(a.entries, Entry{int32(index), value})
}

// End closes a line.
func (a *Matrix) End() { a.starts = append(a.starts, int32(len(a.entries))) }

// Lines returns the number of lines.
func (a *Matrix) Lines() int { return len(a.starts) - 1 }

// Line returns line i.
func (a *Matrix) Line(i int) []Entry { return a.entries[a.starts[i]:a.starts[i+1]] }

// Size returns the number of entries.
func (a *Matrix) Size() int { return len(a.entries) }

// Transpose makes a the transpose of b, whose indices are below n.
func (a *Matrix) Transpose(b *Matrix, n int) {
	starts := zeros(a.starts, n+2)
	for _, e := range b.entries {
		starts[e.Index+2]++
	}
	for i := range n {
		starts[i+2] += starts[i+1]
	}
	a.entries = slices.Grow(a.entries[:0], b.Size())[:b.Size()]
	for i := range b.Lines() {
		for _, e := range b.Line(i) {
			a.entries[starts[e.Index+1]] = Entry{int32(i), e.Value}
			starts[e.Index+1]++
		}
	}
	a.starts = starts[:n+1]
}

// renumber replaces each index i by to[i].
func (a *Matrix) renumber(to []int32) {
	for k, e := range a.entries {
		a.entries[k].Index = to[e.Index]
	}
}

func zeros[S ~[]T, T int32 | uint64 | float64](s S, n int) S {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
