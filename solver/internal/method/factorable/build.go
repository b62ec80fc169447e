package factorable

import (
	"slices"

	"github.com/runbench/runbench/solver/expr"
	"github.com/runbench/runbench/solver/internal/form/graph"
	"github.com/runbench/runbench/solver/internal/form/symbolic"
	"github.com/runbench/runbench/solver/interval"
)

// maxSpread is the longest sum of nonlinear terms over which a factor is distributed.
const maxSpread = 6

type (
	number = *expr.Expr // a constant
	form   = symbolic.Polynomial
	term   = symbolic.Product
)

const none = symbolic.None

var zero, one, minusOne, half = expr.Number(0), expr.Number(1), expr.Number(-1), expr.Number(0.5)

// A builder rewrites expressions into a graph.
type builder struct {
	n     int32
	box   interval.Box
	graph *graph.Graph
	nodes []Node          // by ID
	sums  map[int32]*form // the exact form of each Sum
	// geometric tells that monomials are taken through logarithms.
	geometric bool
	// norms tells that squares are completed under a square root.
	norms bool
	// dependences is filled in as far as it has been asked for.
	dependences []dependence
}

func newBuilder(n int, box interval.Box) *builder {
	b := &builder{n: int32(n), box: box, graph: graph.New(0), nodes: make([]Node, n+1), sums: map[int32]*form{}}
	for j := range b.nodes {
		b.graph.Variable(j)
	}
	return b
}

// intern returns the ID of a node that is no sum.
func (b *builder) intern(node Node, constants ...number) int32 {
	args := make([]*graph.Node, len(node.Args))
	for i, a := range node.Args {
		args[i] = b.graph.Nodes[a]
	}
	variant := node.Curve.exponent
	if node.Curve.guarded {
		variant = 2
	} else if node.Curve.entropy {
		variant = 1
	}
	k := b.graph.Intern(graph.Call, max(node.Op, node.Curve.op), variant, args, constants...).ID
	if int(k) == len(b.nodes) {
		b.nodes = append(b.nodes, node)
	}
	return k
}

// node returns the node that equals the linear form f.
func (b *builder) node(f *form) int32 {
	if c, k, ok := f.Multiple(); ok && symbolic.Is(c, 1) {
		return k
	}
	if dependenceOf(enclose(f).Args, b.dependence).variable == several {
		f = b.separate(f)
	}
	k := f.Node(b.graph).ID
	if int(k) == len(b.nodes) {
		b.nodes, b.sums[k] = append(b.nodes, Node{Kind: Sum, Linear: enclose(f)}), f
	}
	return k
}

func enclose(f *form) Linear {
	l := Linear{Constant: f.Constant.Value()}
	for _, t := range f.Terms {
		l.Args, l.Coefficients = append(l.Args, t.Factor), append(l.Coefficients, t.Coefficient.Value())
	}
	return l
}

// scaled writes the linear form f as a multiple of a node, which it shares with −f.
func (b *builder) scaled(f *form) (number, int32) {
	if c, k, ok := f.Multiple(); ok {
		return c, k
	}
	if len(f.Terms) > 0 && f.Terms[0].Coefficient.Value().Hi() < 0 {
		opposite := symbolic.NewPolynomial()
		opposite.AddTimes(minusOne, f)
		return minusOne, b.node(opposite)
	}
	return one, b.node(f)
}

func (b *builder) curve(c Curve, arg int32) int32 {
	return b.intern(Node{Kind: Unary, Curve: c, Linear: Linear{Args: []int32{arg}}})
}

func (b *builder) operation(kind Kind, op expr.Op, args ...int32) int32 {
	return b.intern(Node{Kind: kind, Op: op, Linear: Linear{Args: args}})
}

// linear returns e as a linear form in the nodes.
func (b *builder) linear(e *expr.Expr) *form {
	f := symbolic.NewPolynomial()
	b.walk(f, one, e)
	return b.close(f)
}

// walk adds c·e to f.
func (b *builder) walk(f *form, c number, e *expr.Expr) {
	b.graph.Halt.Poll()
	args := e.Args()
	if (e.Op() == expr.OpMul || e.Op() == expr.OpDiv) && b.monomial(f, c, e) {
		return
	}
	switch op := e.Op(); op {
	case expr.OpConst:
		f.Constant = symbolic.Plus(f.Constant, symbolic.Times(c, e))
	case expr.OpVar:
		f.Add(c, int32(e.Index()))
	case expr.OpNeg:
		b.walk(f, expr.Neg(c), args[0])
	case expr.OpAdd:
		b.walk(f, c, args[0])
		b.walk(f, c, args[1])
	case expr.OpSub:
		b.walk(f, c, args[0])
		b.walk(f, expr.Neg(c), args[1])
	case expr.OpMul:
		b.product(f, c, args[0], args[1])
	case expr.OpDiv:
		b.product(f, c, args[0], expr.Pown(args[1], -1))
	case expr.OpPown:
		b.power(f, c, b.linear(args[0]), e.Exponent())
	case expr.OpPow:
		b.realPower(f, c, args[0], args[1])
	case expr.OpChi:
		b.choice(f, c, args)
	case expr.OpExp:
		b.exponential(f, c, b.linear(args[0]))
	case expr.OpSqrt:
		f.Add(c, b.curve(Curve{op: op}, b.node(b.asNorm(b.linear(args[0])))))
	case expr.OpLog:
		b.logarithm(f, c, args[0])
	case expr.OpMin, expr.OpMax:
		b.extremum(f, symbolic.Times(c, half), op, b.linear(args[0]), b.linear(args[1]))
	default:
		nodes := make([]int32, len(args))
		for k, a := range args {
			nodes[k] = b.node(b.linear(a))
		}
		if len(nodes) == 1 {
			f.Add(c, b.curve(Curve{op: op}, nodes[0]))
		} else {
			f.Add(c, b.operation(Other, op, nodes...))
		}
	}
}

// extremum adds c·(u + v ± |u − v|).
func (b *builder) extremum(f *form, c number, op expr.Op, u, v *form) {
	f.AddTimes(c, u)
	f.AddTimes(c, v)
	u.AddTimes(minusOne, v)
	u.Collect()
	if op == expr.OpMin {
		c = expr.Neg(c)
	}
	f.Add(c, b.curve(Curve{op: expr.OpAbs}, b.node(u)))
}

func (b *builder) power(f *form, c number, base *form, exponent int) {
	switch exponent {
	case 0:
		f.Constant = symbolic.Plus(f.Constant, c)
		return
	case 1:
		f.AddTimes(c, base)
		return
	}
	scale, node := b.scaled(base)
	if scale = expr.Pown(scale, exponent); !isModerate(scale) {
		scale, node = one, b.node(base)
	}
	f.Add(symbolic.Times(c, scale), b.curve(Curve{op: expr.OpPown, exponent: exponent}, node))
}

func isModerate(c number) bool {
	return c.Op() == expr.OpConst && c.Value().Mig() > 1e-100 && c.Value().Mag() < 1e100
}

// exponential recognises exp(a + p·ln u) as a power of u.
func (b *builder) exponential(f *form, c number, arg *form) {
	scale := expr.Apply(expr.OpExp, arg.Constant)
	if len(arg.Terms) != 1 || !b.isLog(arg.Terms[0].Factor) || !isModerate(scale) {
		f.Add(c, b.curve(Curve{op: expr.OpExp}, b.node(arg)))
		return
	}
	f.Add(symbolic.Times(c, scale), b.raise(b.nodes[arg.Terms[0].Factor].Args[0], arg.Terms[0].Coefficient))
}

func (b *builder) raise(base int32, p number) int32 {
	return b.intern(Node{Kind: Unary, Curve: Curve{op: expr.OpPow, power: p.Value()},
		Linear: Linear{Args: []int32{base}}, exactPower: p.Exact()}, p)
}

// realPower adds c·x^y. That is exp(y·ln x), except where x is 0 and y positive.
func (b *builder) realPower(f *form, c number, x, y *expr.Expr) {
	switch {
	case x.Eval(b.box).Lo() > 0 || y.Eval(b.box).Hi() <= 0:
		b.walk(f, c, expr.Apply(expr.OpExp, expr.Mul(y, expr.Apply(expr.OpLog, x))))
	case y.Op() == expr.OpConst:
		f.Add(c, b.raise(b.node(b.linear(x)), y))
	default:
		f.Add(c, b.operation(Other, expr.OpPow, b.node(b.linear(x)), b.node(b.linear(y))))
	}
}

// choice adds c·chi(args). A guarded entropy is 0 where its argument is not positive, so it
// needs no choice between itself and 0.
func (b *builder) choice(f *form, c number, args []*expr.Expr) {
	test := b.node(b.linear(args[0]))
	first, second := b.linear(args[1]), b.linear(args[2])
	vanishes := func(g *form) bool {
		return symbolic.Is(g.Constant, 0) && !slices.ContainsFunc(g.Terms, func(t term) bool {
			node := &b.nodes[t.Factor]
			return !node.Curve.guarded || !b.guards(test, node.Args[0])
		})
	}
	if vanishes(first) && vanishes(second) {
		f.AddTimes(c, second)
		return
	}
	f.Add(c, b.operation(Other, expr.OpChi, test, b.node(first), b.node(second)))
}

// guards reports whether u ≤ 0 wherever test ≤ 0, since
// both are positive multiples of one node, or test is the absolute value of such a multiple.
func (b *builder) guards(test, u int32) bool {
	core := func(k int32) int32 {
		if s := b.sums[k]; s != nil {
			if c, inner, ok := s.Multiple(); ok && c.Value().Lo() > 0 {
				return inner
			}
		}
		return k
	}
	if node := &b.nodes[test]; node.Curve.op == expr.OpAbs && core(node.Args[0]) == core(u) {
		return true
	}
	return core(test) == core(u)
}

// logarithm splits the logarithm of a product or quotient whose parts cannot be negative.
func (b *builder) logarithm(f *form, c number, arg *expr.Expr) {
	parts := arg.Args()
	splits := (arg.Op() == expr.OpMul || arg.Op() == expr.OpDiv) && parts[0].Eval(b.box).Lo() >= 0 && parts[1].Eval(b.box).Lo() >= 0
	if !splits {
		f.Add(c, b.curve(Curve{op: expr.OpLog}, b.node(b.linear(arg))))
		return
	}
	b.walk(f, c, expr.Apply(expr.OpLog, parts[0]))
	if arg.Op() == expr.OpDiv {
		c = expr.Neg(c)
	}
	b.walk(f, c, expr.Apply(expr.OpLog, parts[1]))
}

func (b *builder) isLog(k int32) bool {
	return b.nodes[k].Kind == Unary && b.nodes[k].Curve == Curve{op: expr.OpLog}
}

// powerOf writes node k as a power of another.
func (b *builder) powerOf(k int32) (base int32, exponent int) {
	if node := &b.nodes[k]; node.Kind == Unary && node.Curve.op == expr.OpPown {
		return node.Args[0], node.Curve.exponent
	}
	return k, 1
}
