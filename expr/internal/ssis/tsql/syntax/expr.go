package syntax

// Node is any part of the tree. All nodes are pointers to the structs of this package, and are never changed once parsed.
type Node interface{ Position() Pos }

// Expr is an expression that gives a value. Parentheses leave no node.
type Expr interface {
	Node
	expr()
}

// Cond is a condition, which is true, false or unknown. In T-SQL it is never a value, nor a value a condition.
type Cond interface {
	Node
	cond()
}

// LiteralKind says how a Literal was written.
type LiteralKind uint8

// The kinds of literals, with what Literal.Text holds. A sign is never part of one.
const (
	NullLiteral    LiteralKind = iota // nothing
	IntegerLiteral                    // digits, however many
	DecimalLiteral                    // digits and a point: "1.50", ".5", "5."
	FloatLiteral                      // a number with an exponent: "2.5e2"
	MoneyLiteral                      // the number after the $
	StringLiteral                     // the text between the quotes, with '' as '
	UnicodeLiteral                    // the same for N'...'
	BinaryLiteral                     // the bytes of 0x...
)

type (
	// Literal is a constant.
	Literal struct {
		Pos
		Kind LiteralKind
		Text string
	}

	// Variable is @name or @@name. Its Name has the at signs.
	Variable struct {
		Pos
		Name string
	}

	// Parameter is a question mark. They are numbered from 0 through the whole text, across GO.
	Parameter struct {
		Pos
		Index int
	}

	// ColumnRef names a column. The $action of a MERGE is a column of that name.
	ColumnRef struct {
		Pos
		Table ObjectName // its Name is empty if the column stands alone
		Name  string
	}

	// Default is the word DEFAULT, which is parsed only as a whole value of VALUES, of SET in an update, or of EXEC.
	Default struct{ Pos }

	// Unary is +X, -X or ~X.
	Unary struct {
		Pos
		Op string
		X  Expr
	}

	// Binary is X Op Y, for one of + - * / % & | ^. Its position is the operator's.
	Binary struct {
		Pos
		Op   string
		X, Y Expr
	}

	// Call calls a built-in function. CURRENT_TIMESTAMP, CURRENT_USER and SYSTEM_USER are calls without arguments.
	// A date part, as in DATEADD(day, ...), is parsed as a ColumnRef.
	Call struct {
		Pos
		Name     string // in upper case
		Args     []Expr
		Star     bool // COUNT(*)
		Distinct bool
		Over     *Window
	}

	// Cast is CAST, CONVERT, TRY_CAST or TRY_CONVERT.
	Cast struct {
		Pos
		X     Expr
		Type  TypeName
		Style Expr // may be nil
		Try   bool
	}

	// Case is a CASE or an IIF.
	Case struct {
		Pos
		// Operand is the x of CASE x WHEN y, or nil. Each condition is then the Comparison x = y, and shares that node.
		Operand Expr
		Whens   []When
		Else    Expr // may be nil
	}

	// Subquery is a query in parentheses that gives one value.
	Subquery struct {
		Pos
		Query *Query
	}
)

// When is a branch of a Case.
type When struct {
	If   Cond
	Then Expr
}

// Window is an OVER clause.
type Window struct {
	Pos
	PartitionBy []Expr
	OrderBy     []Order
	Frame       *Frame // may be nil
}

// Frame is the ROWS or RANGE of a Window.
type Frame struct {
	Rows     bool
	From, To Bound
}

// Bound is an end of a Frame, as a count of rows after the current one: 2 PRECEDING is -2.
type Bound int64

// The bounds that have names.
const (
	UnboundedPreceding Bound = -1 << 62
	CurrentRow         Bound = 0
	UnboundedFollowing Bound = 1 << 62
)

type (
	// Comparison is X Op Y, for one of = <> < <= > >=. The spellings != !< !> are turned into those.
	Comparison struct {
		Pos
		Op   string
		X, Y Expr
	}

	// Logical joins two or more conditions by AND, or by OR.
	Logical struct {
		Pos
		Or    bool
		Terms []Cond
	}

	// Not is NOT X. It also stands for the NOT of IS NOT NULL, NOT IN, NOT LIKE and NOT BETWEEN.
	Not struct {
		Pos
		X Cond
	}

	// IsNull is X IS NULL.
	IsNull struct {
		Pos
		X Expr
	}

	// Between is X BETWEEN Low AND High.
	Between struct {
		Pos
		X, Low, High Expr
	}

	// Like is X LIKE Pattern.
	Like struct {
		Pos
		X, Pattern Expr
		Escape     Expr // may be nil
	}

	// In is X IN (List) or X IN (Query).
	In struct {
		Pos
		X     Expr
		List  []Expr
		Query *Query
	}

	// Exists is EXISTS (Query).
	Exists struct {
		Pos
		Query *Query
	}
)

func (*Literal) expr()   {}
func (*Variable) expr()  {}
func (*Parameter) expr() {}
func (*ColumnRef) expr() {}
func (*Default) expr()   {}
func (*Unary) expr()     {}
func (*Binary) expr()    {}
func (*Call) expr()      {}
func (*Cast) expr()      {}
func (*Case) expr()      {}
func (*Subquery) expr()  {}

func (*Comparison) cond() {}
func (*Logical) cond()    {}
func (*Not) cond()        {}
func (*IsNull) cond()     {}
func (*Between) cond()    {}
func (*Like) cond()       {}
func (*In) cond()         {}
func (*Exists) cond()     {}
