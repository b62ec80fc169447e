package factorable

import (
	"math/big"

	"github.com/runbench/runbench/solver/interval"
)

// A mean is a long product w = c·Π uᵢ^pᵢ with positive exponents, whose sum s exceeds 1. Planes
// above its factors, two at a time, are far from it. But for any point z > 0, at which it is ŵ,
// the inequality of the means gives (w/ŵ)^(1/s) ≤ Σ (pᵢ/s)·uᵢ/zᵢ wherever u ≥ 0.
type mean struct {
	node              int32
	scale, root       interval.Interval   // c and 1/s
	exponents, shares []interval.Interval // p and p/s
	// The row's columns are the bases, and then the node.
	columns      []int32
	coefficients []float64
}

// means returns those of three bases or more that need a ceiling, and are no factor of another.
func (g *Graph) means() (means []mean) {
	inner := make([]bool, len(g.Nodes))
	for _, node := range g.Nodes {
		if node.Kind == Product {
			inner[node.Args[0]], inner[node.Args[1]] = true, true
		}
	}
	for k, node := range g.Nodes {
		if node.Kind != Product || !node.Ceiling || inner[k] {
			continue
		}
		p := g.powersOf(k)
		if p == nil || len(p.bases) < 3 {
			continue
		}
		degree, positive := p.degree()
		if positive < len(p.bases) || degree.Cmp(big.NewRat(1, 1)) <= 0 {
			continue
		}
		m := mean{node: int32(k), scale: p.scale, root: interval.FromRat(new(big.Rat).Inv(degree)),
			columns: append(p.bases, int32(k)), coefficients: make([]float64, len(p.bases)+1)}
		for _, e := range p.exponents {
			m.exponents, m.shares = append(m.exponents, interval.FromRat(e)), append(m.shares, interval.FromRat(new(big.Rat).Quo(e, degree)))
		}
		means = append(means, m)
	}
	return means
}

// mean adds that inequality, with the concave left side replaced by its chord. Under a cutoff
// that the product must beat, it is exact at the best point.
func (e *Envelope) mean(box interval.Box, m *mean, points [][]float64) {
	value, last := m.scale, len(m.shares)
	for i, u := range m.columns[:last] {
		z := inside(box[u], u, points)
		if !(box[u].Lo() >= 0 && z > 0 && isFinite(z)) {
			return
		}
		value = value.Mul(interval.Pow(interval.Point(z), m.exponents[i]))
		m.coefficients[i], e.at[u] = m.shares[i].Div(interval.Point(z)).Hi(), 0
	}
	e.Work += 40 * (last + 2)
	w := box[m.node].Intersect(nonNegative)
	if w.IsEmpty() || !(value.Lo() > 0) {
		return
	}
	left := func(at float64) interval.Interval {
		return interval.Point(interval.Pow(interval.Point(at).Div(value), m.root).Lo())
	}
	start, slope := left(w.Lo()), 0.0
	if w.IsBounded() && !w.IsPoint() {
		slope = left(w.Hi()).Sub(start).Div(interval.Point(w.Hi()).Sub(interval.Point(w.Lo()))).Lo()
	}
	m.coefficients[last], e.at[m.node] = -slope, w.Lo()
	e.program.AddRow(m.columns, m.coefficients, e.at, start.Lo(), inf, -1)
}
