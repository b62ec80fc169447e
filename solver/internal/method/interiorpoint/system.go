package interiorpoint

import (
	"math"

	"github.com/runbench/runbench/solver/internal/base/halt"
	"github.com/runbench/runbench/solver/internal/linear/cholesky"
	"github.com/runbench/runbench/solver/internal/linear/linalg"
	"github.com/runbench/runbench/solver/internal/method/factorable"
)

// largestDense is the number of variables up to which the Newton matrix is stored whole.
const largestDense = 120

// A system is the matrix of a Newton step. Its methods return their work.
type system interface {
	// start sets it to the Hessian of the Lagrangian.
	start(multipliers []float64)
	// stiffen adds c·g·gᵀ for the gradient g of row i.
	stiffen(i int, c float64) int
	// border returns nil, or the unknown that row i has of its own: before solve its
	// right-hand side, and then its value.
	border(i int) *float64
	diagonal(j int) *float64
	// fix makes the step of variable j zero.
	fix(j int)
	// factorise uses the given diagonal, and reports whether the matrix is positive definite.
	factorise(diagonal []float64) (int, bool)
	solve(rhs []float64)
}

// newSystem returns nil if the factors would be too large.
func newSystem(jet *factorable.Jet, poller *halt.Poller) system {
	if n := jet.N; n <= largestDense {
		return &dense{jet, make([]float64, n*n), make([]float64, n*n)}
	}
	if s := newSparse(jet, poller); s != nil {
		return s
	}
	return nil
}

type dense struct {
	*factorable.Jet
	matrix, factor []float64
}

func (d *dense) start(multipliers []float64) { d.Hessian(multipliers, d.matrix) }

func (d *dense) stiffen(i int, stiffness float64) (work int) {
	support, gradient := d.Rows[i].Support, d.RowGradients[i]
	for at, j := range support {
		if c := stiffness * gradient[at]; c != 0 {
			row := d.matrix[int(j)*d.N:][:d.N]
			for k, column := range support[:at+1] {
				row[column] += float64(c * gradient[k])
			}
			work += 2 + at/2
		}
	}
	return work
}

func (*dense) border(int) *float64 { return nil }

func (d *dense) diagonal(j int) *float64 { return &d.matrix[j*d.N+j] }

func (d *dense) fix(j int) {
	for k := range d.N {
		d.matrix[j*d.N+k], d.matrix[k*d.N+j] = 0, 0
	}
	*d.diagonal(j) = 1
}

func (d *dense) factorise(diagonal []float64) (int, bool) {
	n := d.N
	copy(d.factor, d.matrix)
	for j, x := range diagonal {
		d.factor[j*n+j] = x
	}
	return n * n * (n + 60) / 40, linalg.Cholesky(d.factor, n)
}

func (d *dense) solve(rhs []float64) { linalg.SolveCholesky(d.factor, rhs) }

// sparse keeps a few long terms c·g·gᵀ from filling the matrix: each gets an unknown of its
// own, with the row g and the diagonal entry −1/c. The whole then has as many negative
// eigenvalues as there are such c above 0, exactly when the sum is positive definite.
type sparse struct {
	*factorable.Jet
	matrix *cholesky.Matrix
	// borders gives that unknown by node, or by row after the nodes.
	borders  map[int][]int32
	negative int
	charged  int
	whole    []float64
	own      []float64 // the variables' diagonal
}

// A term is long if it has more variables than this.
const long = 60

func newSparse(jet *factorable.Jet, poller *halt.Poller) *sparse {
	s := &sparse{Jet: jet, borders: map[int][]int32{}, own: make([]float64, jet.N)}
	var blocks, squares []cholesky.Block
	var owners []int
	mark := func(owner int, u, v []int32, square bool) {
		if square && len(u) > long {
			squares, owners = append(squares, cholesky.Block{Rows: u, Columns: v}), append(owners, owner)
		} else {
			blocks = append(blocks, cholesky.Block{Rows: u, Columns: v})
		}
	}
	for k, node := range jet.Nodes {
		for _, pair := range node.Bent() {
			mark(k, jet.Nodes[pair[0]].Support, jet.Nodes[pair[1]].Support, pair[0] == pair[1])
		}
	}
	for i, row := range jet.Rows[:jet.Cost] {
		mark(len(jet.Nodes)+i, row.Support, row.Support, true)
	}
	if 4*len(owners) > jet.N { // so many full rows cost more than a full matrix
		blocks, owners = append(blocks, squares...), nil
	}
	for at, owner := range owners {
		s.borders[owner] = []int32{int32(jet.N + at)}
	}
	s.whole = make([]float64, jet.N+len(owners))
	if s.matrix = cholesky.New(len(s.whole), jet.N, blocks, poller); s.matrix == nil {
		return nil
	}
	return s
}

var unit = []float64{1}

// negligible is the weight below which a square is left out.
const negligible = 1e-200

func (s *sparse) addSquare(owner int, c float64, support []int32, gradient []float64) {
	border := s.borders[owner]
	switch {
	case math.Abs(c) < negligible:
	case border == nil:
		s.matrix.AddProduct(c, cholesky.Block{Rows: support, Columns: support}, gradient, gradient)
	default:
		s.matrix.AddProduct(2, cholesky.Block{Rows: support, Columns: border}, gradient, unit)
		if s.matrix.Diagonal[border[0]] = -1 / c; c > 0 {
			s.negative++
		}
	}
}

func (s *sparse) start(multipliers []float64) {
	s.matrix.Clear()
	s.negative = 0
	clear(s.whole)
	for j := s.N; j < len(s.whole); j++ {
		s.matrix.Diagonal[j] = 1
	}
	s.Curvatures(multipliers, func(k int, c float64, a, b int32) {
		if u, v := s.Nodes[a].Support, s.Nodes[b].Support; a == b {
			s.addSquare(k, c, u, s.Gradient(a))
		} else {
			s.matrix.AddProduct(2*c, cholesky.Block{Rows: u, Columns: v}, s.Gradient(a), s.Gradient(b))
		}
	})
}

func (s *sparse) stiffen(i int, c float64) int {
	s.addSquare(len(s.Nodes)+i, c, s.Rows[i].Support, s.RowGradients[i])
	return 0
}

func (s *sparse) border(i int) *float64 {
	if border := s.borders[len(s.Nodes)+i]; border != nil {
		return &s.whole[border[0]]
	}
	return nil
}

func (s *sparse) diagonal(j int) *float64 { return &s.matrix.Diagonal[j] }

func (s *sparse) fix(j int) { s.matrix.Diagonal[j] = 1e200 }

func (s *sparse) factorise(diagonal []float64) (int, bool) {
	copy(s.own, s.matrix.Diagonal)
	copy(s.matrix.Diagonal, diagonal)
	ok := s.matrix.Factorise(s.negative)
	copy(s.matrix.Diagonal, s.own)
	work := s.matrix.Work - s.charged
	s.charged += work
	return work, ok
}

func (s *sparse) solve(rhs []float64) {
	copy(s.whole, rhs)
	s.matrix.Solve(s.whole)
	copy(rhs, s.whole)
}
