// Package projection bounds a sum of squares over all values of the variables that enter its
// residuals linearly, so that a search need split only the others. It is the variable projection
// of Golub and Pereyra (The differentiation of pseudo-inverses and nonlinear least squares problems
// whose variables separate, 1973), on a box.
//
// The residuals are A(θ)·x + b(θ), and δ is θ less the centre of the box. Floats give the best x̂
// at the centre, a matrix T that makes the columns of C = A·T orthonormal there, and a matrix Z by
// which the best x follows δ. None of them is trusted. With x = x̂ + T·(Z·δ + z), the residuals
// are ρ(θ) + C(θ)·z. If C has no singular value below σ > 0, then T is regular, so that z reaches
// every x, and the least sum of squares is at least ‖ρ‖² − ‖Cᵀρ‖²/σ². Mean values enclose all
// three, with an error of the second order.
package projection

import (
	"math"
	"slices"

	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/internal/form/tape"
	"github.com/runbench/runbench/solver/interval"
)

// A vector has an entry for each residual.
type vector []interval.Interval

func (v vector) dot(u vector) (sum interval.Interval) {
	for i, x := range v {
		sum = sum.Add(x.Mul(u[i]))
	}
	return sum
}

func (v vector) add(c interval.Interval, u vector) {
	for i, x := range u {
		if x != (interval.Interval{}) {
			v[i] = v[i].Add(c.Mul(x))
		}
	}
}

func (v vector) scale(c interval.Interval) {
	for i, x := range v {
		v[i] = c.Mul(x)
	}
}

// A Projector holds the workspace for one fit.
type Projector struct {
	*Fit
	// Point is the centre of the last box, with the best linear variables there if Regular.
	Point   []float64
	Regular bool
	// Impact is, for each nonlinear variable, how much the residuals and the columns vary with it.
	Impact []float64

	env     *engine.Env
	entries [][]*tape.Func
	// columns[j][0] is column j at the centre, and columns[j][1+l] its derivative on the box in
	// the l-th nonlinear variable. They start as A and b, and end as C and ρ.
	columns   [][]vector
	whole     []vector    // C on the box
	inX       [][]float64 // by column, the x that gives it
	offsets   interval.Box
	gradient  []interval.Interval
	variation vector
}

// New returns a projector for boxes of env.
func New(env *engine.Env, f *Fit) *Projector {
	m, k, d := len(f.rows), len(f.Linear), len(f.Nonlinear)
	p := &Projector{Fit: f, env: env, Point: make([]float64, len(env.Domain)), Impact: make([]float64, d), columns: make([][]vector, k+1),
		offsets: make(interval.Box, d), gradient: make([]interval.Interval, d), variation: make(vector, m)}
	for _, row := range f.rows {
		var funcs []*tape.Func
		for _, e := range row {
			funcs = append(funcs, env.Machine.Compile(e))
		}
		p.entries = append(p.entries, funcs)
	}
	for j := range p.columns {
		for range d + 1 {
			p.columns[j] = append(p.columns[j], make(vector, m))
		}
		p.whole, p.inX = append(p.whole, make(vector, m)), append(p.inX, make([]float64, k))
	}
	return p
}

// Bound returns a lower bound of the cost where the nonlinear variables lie in b, or -Inf.
func (p *Projector) Bound(b interval.Box) float64 {
	clear(p.Impact)
	if p.Regular = false; !p.IsBounded(b) {
		return math.Inf(-1)
	}
	p.evaluate(b)
	if p.Regular = p.orthogonalise(); !p.Regular {
		return math.Inf(-1)
	}
	k, d := len(p.Linear), len(p.Nonlinear)
	p.env.Charge(3 * len(p.rows) * (k + 1) * (k + 6) * (d + 2))
	sigma := p.leastSingularValue()
	residual, slopes := p.columns[k][0], p.columns[k][1:]
	var squares interval.Interval
	for _, x := range residual {
		squares = squares.Add(interval.Sqr(x))
	}
	// ‖ρ‖² is at least its tangent at the centre.
	size := squares.Hi()
	for l, slope := range slopes {
		for j := range k {
			slope.add(interval.Point(-midDot(p.columns[j][0], slope)), p.whole[j])
		}
		change := interval.Point(2).Mul(residual.dot(slope)).Mul(p.offsets[l])
		squares = squares.Add(change)
		p.Impact[l] += change.Mag() / size
	}
	if !(sigma > 0) {
		return math.Inf(-1)
	}
	for j, column := range p.columns[:k] {
		along := column[0].dot(residual)
		for l, slope := range slopes {
			along = along.Add(column[1+l].dot(residual).Add(p.whole[j].dot(slope)).Mul(p.offsets[l]))
		}
		squares = squares.Sub(interval.Sqr(along.Div(interval.Point(sigma))))
	}
	if squares.IsEmpty() {
		return math.Inf(-1)
	}
	return squares.Add(p.constant).Lo()
}

// evaluate sets the columns to A and b. A residual that is not bounded and continuous on the box
// counts as 0, which only lowers the cost.
func (p *Projector) evaluate(b interval.Box) {
	for j, x := range b {
		p.Point[j] = x.Mid()
	}
	for l, j := range p.Nonlinear {
		p.offsets[l] = b[j].Sub(interval.Point(p.Point[j]))
	}
	for i := range p.entries {
		if p.clearRow(i); !p.evaluateRow(i, b) {
			p.clearRow(i)
		}
	}
}

func (p *Projector) clearRow(i int) {
	for _, column := range p.columns {
		for _, v := range column {
			v[i] = interval.Interval{}
		}
	}
}

func (p *Projector) evaluateRow(i int, b interval.Box) bool {
	for j, f := range p.entries[i] {
		gradient := p.gradient[:len(f.Vars)]
		value, ok := f.Expand(tape.Gradient, b, p.Point, gradient)
		if !ok || value.IsEmpty() || !value.IsBounded() || interval.Box(gradient).IsEmpty() || !interval.Box(gradient).IsBounded() {
			return false
		}
		p.columns[j][0][i] = value
		for at, variable := range f.Vars {
			p.columns[j][1+slices.Index(p.Nonlinear, int(variable))][i] = gradient[at]
		}
	}
	return true
}

func midDot(u, v vector) (sum float64) {
	for i, x := range u {
		sum += float64(x.Mid() * v[i].Mid())
	}
	return sum
}

// orthogonalise turns A into C and b into ρ by the column operations of Gram and Schmidt. Their
// coefficients are floats, but they are applied in intervals. It fails if the columns seem dependent.
func (p *Projector) orthogonalise() bool {
	k := len(p.Linear)
	for j, column := range p.columns {
		x := p.inX[j]
		if clear(x); j < k {
			x[j] = 1
		}
		before := midDot(column[0], column[0])
		for earlier, other := range p.columns[:j] {
			c := -midDot(other[0], column[0])
			if !(math.Abs(c) <= math.MaxFloat64) {
				return false
			}
			for l, v := range column {
				v.add(interval.Point(c), other[l])
			}
			for at, t := range p.inX[earlier] {
				x[at] += float64(c * t)
			}
		}
		if j == k {
			break
		}
		after := midDot(column[0], column[0])
		if !(after > 1e-24*before && after > 1e-290 && after < 1e290) {
			return false
		}
		c := 1 / math.Sqrt(after)
		for _, v := range column {
			v.scale(interval.Point(c))
		}
		for at := range x {
			x[at] *= c
		}
	}
	for at, j := range p.Linear {
		p.Point[j] = p.inX[k][at]
	}
	return true
}

// leastSingularValue sets whole, and bounds that of C on the box from below: at the centre by the
// distance of CᵀC from the identity, and beyond by that of C from the centre's, in Frobenius's norm.
func (p *Projector) leastSingularValue() float64 {
	var skew, moved interval.Interval
	for j, column := range p.columns[:len(p.Linear)] {
		for _, other := range p.columns[:j] {
			skew = skew.Add(interval.Point(2).Mul(interval.Sqr(column[0].dot(other[0]))))
		}
		skew = skew.Add(interval.Sqr(column[0].dot(column[0]).Sub(interval.Point(1))))
		clear(p.variation)
		for l, derivative := range column[1:] {
			p.variation.add(p.offsets[l], derivative)
			p.Impact[l] += float64(derivative.dot(derivative).Mag() * interval.Sqr(p.offsets[l]).Hi())
		}
		for i, x := range p.variation {
			moved, p.whole[j][i] = moved.Add(interval.Sqr(x)), column[0][i].Add(x)
		}
	}
	least := interval.Point(1).Sub(interval.Sqrt(skew))
	if least.IsEmpty() || moved.IsEmpty() || !(least.Lo() > 0) {
		return 0
	}
	return interval.Sqrt(least).Sub(interval.Sqrt(moved)).Lo()
}
