package syntax

// Query is a whole query: a statement's, a view's, or one in parentheses.
type Query struct {
	Pos
	With    []CTE // only a statement's or a view's query has any
	Body    QueryBody
	OrderBy []Order
}

// CTE is a common table expression.
type CTE struct {
	Name    Ident
	Columns []Ident
	Query   *Query
}

// Order is an item of ORDER BY.
type Order struct {
	X          Expr
	Descending bool
}

// QueryBody is a *Select, a *Compound, a *Values, or a *Query that stood in parentheses.
type QueryBody interface {
	Node
	queryBody()
}

// Select is one SELECT, from that word to its HAVING.
type Select struct {
	Pos
	Distinct bool
	Top      *Top // may be nil
	Items    []SelectItem
	From     []TableExpr // separated by commas
	Where    Cond        // may be nil
	GroupBy  []Expr
	Having   Cond // may be nil
}

// Top is TOP (Count).
type Top struct {
	Pos
	Count             Expr
	Percent, WithTies bool
}

// SelectItem is an item of a select list or of OUTPUT.
type SelectItem struct {
	Pos
	X     Expr       // nil for a star
	Table ObjectName // the t of t.*
	Alias string
}

// SetOp joins the rows of two queries.
type SetOp string

// The operators, which all bind alike, from the left.
const (
	Union    SetOp = "UNION"
	UnionAll SetOp = "UNION ALL"
	Except   SetOp = "EXCEPT"
)

// Compound is two or more queries, with Ops[i] between Terms[i] and Terms[i+1].
type Compound struct {
	Pos
	Terms []QueryBody
	Ops   []SetOp
}

// Values is a list of rows, which all have the same length.
type Values struct {
	Pos
	Rows [][]Expr
}

func (*Query) queryBody()    {}
func (*Select) queryBody()   {}
func (*Compound) queryBody() {}
func (*Values) queryBody()   {}

// TableExpr is an item of FROM: a *TableRef, a *Derived or a *Join. Hints are dropped.
type TableExpr interface {
	Node
	tableExpr()
}

// TableRef names a table, a view, a table variable or a CTE.
type TableRef struct {
	Pos
	Name  ObjectName
	Alias string
}

// Derived is a query, or VALUES, in parentheses.
type Derived struct {
	Pos
	Query   *Query
	Alias   string // never empty
	Columns []Ident
}

// JoinKind says which rows without a partner a Join keeps.
type JoinKind uint8

// The kinds of joins.
const (
	InnerJoin JoinKind = iota
	LeftJoin
	RightJoin
	FullJoin
	CrossJoin
)

// Join joins two tables.
type Join struct {
	Pos
	Kind        JoinKind
	Left, Right TableExpr
	On          Cond // nil for a CrossJoin
}

func (*TableRef) tableExpr() {}
func (*Derived) tableExpr()  {}
func (*Join) tableExpr()     {}
