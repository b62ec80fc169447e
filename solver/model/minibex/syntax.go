package minibex

import "github.com/runbench/runbench/solver/expr"

// The parser turns each statement into this syntax, with names already
// resolved, and the expander runs it. A loop or function is so read once and
// expanded many times.

// A symbol is a declared name. Functions cannot recurse, so a symbol never has
// two values at a time and can hold the current one itself.
type symbol struct {
	position
	name     string
	value    value
	function *function // nil unless it names one
	hides    *symbol   // the outer symbol of the same name

	used       bool
	role       role
	definition node // of an abbreviation in a function
}

type function struct {
	params []declaration
	body   []abbreviation
	result node
	calls  int // how many calls of functions one call of this one makes, itself included
}

// A declaration is a name and the sizes in brackets after it.
type declaration struct {
	*symbol
	rows, cols int
	sizes      int // how many were given
}

// A node is an expression.
type node interface{ start() position }

type (
	literal struct {
		position
		value *expr.Expr
	}
	infinity  struct{ position }
	reference struct {
		position
		symbol *symbol
	}
	negation struct {
		position
		operand node
	}
	// A chain applies its links from left to right. Being flat, a long sum
	// costs no stack.
	chain struct {
		position
		first node
		links []link
	}
	link struct {
		position
		operator byte // one of + - * / ^
		operand  node
	}
	transposition struct {
		position
		operand node
	}
	indexing struct {
		position
		operand    node
		subscripts []subscript
		origin     int // 1 for x(i), 0 for x[i]
	}
	// A subscript is i, i:j or a bare colon, by which of its ends are not nil.
	subscript struct{ from, to node }
	// An intervalNode is [a, b], or <a, b> with centre a and radius b.
	intervalNode struct {
		position
		a, b    node
		centred bool
	}
	// A stack is (a; b; ...), or (a, b, ...) if sideways.
	stack struct {
		position
		parts    []node
		sideways bool
	}
	call struct {
		position
		callee *symbol
		args   []node
	}
	builtinCall struct {
		position
		name    string
		builtin builtin
		args    []node
	}
	summation struct {
		counting
		term node
	}
)

// A counting is the "i = from:to" of a loop or sum.
type counting struct {
	position
	counter  *symbol
	from, to node
}

// A statement is an entry of the constraints block.
type statement interface{ run(*expander) }

type (
	relation struct {
		position
		lhs, rhs node
		operator string // = <= >= < > in
	}
	abbreviation struct {
		symbol *symbol
		value  node
	}
	loop struct {
		counting
		body []statement
	}
)
