package syntax

// The statements that read or change rows.
type (
	// SelectStmt is a query that gives its rows to the caller, to a new table, or to variables.
	SelectStmt struct {
		Pos
		Query *Query
		Into  *ObjectName // SELECT ... INTO; may be nil
		// Assign has, for SELECT @a = x, @b = y, the variable of each item of the select list, which holds x and y.
		// The parser turns @a += x into @a = @a + x.
		Assign []Expr // each a *Variable, or a *Parameter for SELECT ? = x
	}

	// Insert is INSERT. It has Values, or a Query, or neither for DEFAULT VALUES.
	Insert struct {
		Pos
		With    []CTE // in scope in Query and in Values; Query.With is empty
		Table   ObjectName
		Columns []Ident
		Outputs []*Output
		Values  *Values // at most 1,000 rows, whose items may be *Default
		Query   *Query
	}

	// Update is UPDATE. Its Target may name a table, a view, a CTE, or an alias or table of From.
	Update struct {
		Pos
		With    []CTE
		Top     *Top // may be nil
		Target  ObjectName
		Set     []Assignment
		Outputs []*Output
		From    []TableExpr
		Where   Cond // may be nil
	}

	// Delete is DELETE. Its Target is found as an Update's is.
	Delete struct {
		Pos
		With    []CTE
		Top     *Top // may be nil
		Target  ObjectName
		Outputs []*Output
		From    []TableExpr
		Where   Cond // may be nil
	}

	// Merge is MERGE.
	Merge struct {
		Pos
		With    []CTE
		Target  *TableRef
		Source  TableExpr
		On      Cond
		Clauses []MergeClause
		Outputs []*Output
	}

	// Truncate is TRUNCATE TABLE.
	Truncate struct {
		Pos
		Table ObjectName
	}
)

// Assignment is an item of the SET of an update. The parser turns c += x into c = c + x, with one node for c.
type Assignment struct {
	Column *ColumnRef
	Value  Expr // may be *Default
}

// Output is an OUTPUT clause. A statement has at most two: one with a table, and then one without.
type Output struct {
	Pos
	Items   []SelectItem
	Into    *ObjectName // nil if the rows go to the caller
	Columns []Ident
}

// Match says to which rows a MergeClause applies.
type Match uint8

// The three kinds of rows of a MERGE.
const (
	Matched Match = iota
	NotMatchedByTarget
	NotMatchedBySource
)

// Action is what a MergeClause does, as $action spells it.
type Action string

// The actions.
const (
	InsertAction Action = "INSERT"
	UpdateAction Action = "UPDATE"
	DeleteAction Action = "DELETE"
)

// MergeClause is one WHEN of a MERGE. The parser has checked that the clauses are ones that may stand together.
type MergeClause struct {
	Pos
	Match   Match
	And     Cond // may be nil
	Action  Action
	Set     []Assignment // of an update
	Columns []Ident      // of an insert
	Values  []Expr       // of an insert; nil for DEFAULT VALUES; items may be *Default
}

func (*SelectStmt) stmt() {}
func (*Insert) stmt()     {}
func (*Update) stmt()     {}
func (*Delete) stmt()     {}
func (*Merge) stmt()      {}
func (*Truncate) stmt()   {}
