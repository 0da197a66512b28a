package syntax

// Walk calls visit for n and, unless that returns false, walks each statement, query, table, condition and expression
// within n. A nil n is not visited. The batch within an ExecText is one of its own, and is not walked.
func Walk(n Node, visit func(Node) bool) {
	if n == nil || !visit(n) {
		return
	}
	w := walker(visit)
	switch n := n.(type) {
	case Expr:
		w.expr(n)
	case Cond:
		w.cond(n)
	case Stmt:
		w.dataStmt(n)
		w.otherStmt(n)
	case *Batch:
		walkEach(w, n.Stmts)
	default:
		w.queryPart(n)
	}
}

// walker has a method for each family of nodes, which walks what is within one.
type walker func(Node) bool

func (w walker) walk(nodes ...Node) { walkEach(w, nodes) }

func walkEach[N Node](w walker, nodes []N) {
	for _, n := range nodes {
		Walk(n, w)
	}
}

func (w walker) expr(e Expr) {
	switch e := e.(type) {
	case *Unary:
		w.walk(e.X)
	case *Binary:
		w.walk(e.X, e.Y)
	case *Call:
		walkEach(w, e.Args)
		if e.Over != nil {
			walkEach(w, e.Over.PartitionBy)
			w.orders(e.Over.OrderBy)
		}
	case *Cast:
		w.walk(e.X, e.Style)
	case *Case:
		w.walk(e.Operand)
		for _, when := range e.Whens {
			if e.Operand != nil {
				w.walk(when.If.(*Comparison).Y, when.Then)
			} else {
				w.walk(when.If, when.Then)
			}
		}
		w.walk(e.Else)
	case *Subquery:
		w.walk(e.Query)
	}
}

func (w walker) cond(c Cond) {
	switch c := c.(type) {
	case *Comparison:
		w.walk(c.X, c.Y)
	case *Logical:
		walkEach(w, c.Terms)
	case *Not:
		w.walk(c.X)
	case *IsNull:
		w.walk(c.X)
	case *Between:
		w.walk(c.X, c.Low, c.High)
	case *Like:
		w.walk(c.X, c.Pattern, c.Escape)
	case *In:
		w.walk(c.X)
		walkEach(w, c.List)
		if c.Query != nil {
			w.walk(c.Query)
		}
	case *Exists:
		w.walk(c.Query)
	}
}

func (w walker) queryPart(n Node) {
	switch n := n.(type) {
	case *Query:
		w.head(n.With, nil, nil)
		w.walk(n.Body)
		w.orders(n.OrderBy)
	case *Select:
		w.head(nil, n.Top, nil)
		w.items(n.Items)
		walkEach(w, n.From)
		w.walk(n.Where)
		walkEach(w, n.GroupBy)
		w.walk(n.Having)
	case *Compound:
		walkEach(w, n.Terms)
	case *Values:
		for _, row := range n.Rows {
			walkEach(w, row)
		}
	case *Derived:
		w.walk(n.Query)
	case *Join:
		w.walk(n.Left, n.Right, n.On)
	}
}

func (w walker) dataStmt(s Stmt) {
	switch s := s.(type) {
	case *SelectStmt:
		walkEach(w, s.Assign)
		w.walk(s.Query)
	case *Insert:
		w.head(s.With, nil, s.Outputs)
		if s.Values != nil {
			w.walk(s.Values)
		}
		if s.Query != nil {
			w.walk(s.Query)
		}
	case *Update:
		w.head(s.With, s.Top, s.Outputs)
		w.assignments(s.Set)
		walkEach(w, s.From)
		w.walk(s.Where)
	case *Delete:
		w.head(s.With, s.Top, s.Outputs)
		walkEach(w, s.From)
		w.walk(s.Where)
	case *Merge:
		w.head(s.With, nil, s.Outputs)
		w.walk(s.Target, s.Source, s.On)
		for _, clause := range s.Clauses {
			w.walk(clause.And)
			w.assignments(clause.Set)
			walkEach(w, clause.Values)
		}
	}
}

func (w walker) otherStmt(s Stmt) {
	switch s := s.(type) {
	case *CreateTable:
		w.tableDef(s.TableDef)
	case *AlterAdd:
		w.tableDef(s.TableDef)
	case *DeclareTable:
		w.tableDef(s.TableDef)
	case *CreateView:
		w.walk(s.Query)
	case *CreateProcedure:
		for _, parameter := range s.Parameters {
			w.walk(parameter.Default)
		}
		walkEach(w, s.Body)
	case *CheckIdent:
		w.walk(s.Value)
	case *Block:
		walkEach(w, s.Stmts)
	case *If:
		w.walk(s.Cond, s.Then, s.Else)
	case *While:
		w.walk(s.Cond, s.Body)
	case *Return:
		w.walk(s.Value)
	case *Try:
		walkEach(w, s.Body)
		walkEach(w, s.Catch)
	case *Throw:
		w.walk(s.Number, s.Message, s.State)
	case *RaiseError:
		w.walk(s.Message, s.Severity, s.State)
		walkEach(w, s.Args)
	case *Print:
		w.walk(s.Value)
	case *Declare:
		for _, v := range s.Variables {
			w.walk(v.Value)
		}
	case *SetVariable:
		w.walk(s.Target, s.Value)
	case *ExecText:
		walkEach(w, s.Parts)
	case *Exec:
		w.walk(s.Result)
		for _, arg := range s.Args {
			w.walk(arg.Value)
		}
	}
}

// head walks the clauses that several statements share.
func (w walker) head(with []CTE, top *Top, outputs []*Output) {
	for _, cte := range with {
		w.walk(cte.Query)
	}
	if top != nil {
		w.walk(top.Count)
	}
	for _, output := range outputs {
		w.items(output.Items)
	}
}

func (w walker) items(items []SelectItem) {
	for _, item := range items {
		w.walk(item.X)
	}
}

func (w walker) orders(orders []Order) {
	for _, order := range orders {
		w.walk(order.X)
	}
}

func (w walker) assignments(set []Assignment) {
	for _, assignment := range set {
		w.walk(assignment.Column, assignment.Value)
	}
}

func (w walker) tableDef(def TableDef) {
	for _, column := range def.Columns {
		w.walk(column.Computed)
	}
	for _, constraint := range def.Constraints {
		w.walk(constraint.Check, constraint.Default)
	}
}
