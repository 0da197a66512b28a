package batch

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/store"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// The bounds on what is kept for another run. A script of many statements that each run once would otherwise
// hold a plan for each.
const (
	mostScopes = 256
	mostPlans  = 1000
)

type variable struct {
	name string // with its @, or that of markName
	typ  scalar.Type
}

// markName names the variable of a question mark.
func markName(index int) string { return "?" + strconv.Itoa(index+1) }

func givenVariables(parameters []Parameter) []variable {
	given := make([]variable, len(parameters))
	marks := 0
	for i, p := range parameters {
		given[i] = variable{p.variable(), p.Type}
		if p.Name == "" {
			given[i].name = markName(marks)
			marks++
		}
	}
	return given
}

// scope is a batch or a procedure with what is known before it runs. Its variables exist from its start,
// whether or not their declarations are reached.
type scope struct {
	stmts     []syntax.Stmt
	variables []variable // first the parameters
	given     int        // how many of those are parameters
	slots     map[string]int
	tables    []*syntax.DeclareTable
	plans     map[syntax.Node]*store.Plan
	compiled  bool
}

// newScope returns a scope even with an error, which is about a declaration that it then lacks.
func newScope(stmts []syntax.Stmt, given []variable) (*scope, error) {
	s := &scope{stmts: stmts, given: len(given), slots: map[string]int{}, plans: map[syntax.Node]*store.Plan{}}
	for _, v := range given {
		s.add(v)
	}
	var first error
	eachStatement(stmts, func(stmt syntax.Stmt) {
		switch stmt := stmt.(type) {
		case *syntax.DeclareTable:
			s.tables = append(s.tables, stmt)
		case *syntax.Declare:
			for _, v := range stmt.Variables {
				first = cmp.Or(first, s.declare(v))
			}
		}
	})
	return s, first
}

func (s *scope) add(v variable) {
	s.slots[syntax.Fold(v.name)] = len(s.variables)
	s.variables = append(s.variables, v)
}

func (s *scope) declare(v syntax.VariableDef) error {
	t, err := query.TypeOf(v.Type, 1)
	switch _, taken := s.slot(v.Name); {
	case err != nil:
		return syntax.At(v.Pos, err)
	case taken:
		return syntax.Refused(v.Pos, 134, "the variable %s is already declared", v.Name)
	case t.Kind.IsLOB():
		return syntax.Refused(v.Pos, 2739, "a variable cannot have the type %s", t)
	}
	s.add(variable{v.Name, t})
	return nil
}

func (s *scope) slot(name string) (int, bool) {
	slot, found := s.slots[syntax.Fold(name)]
	return slot, found
}

// eachStatement visits statements and those within them, but not those of another scope.
func eachStatement(stmts []syntax.Stmt, visit func(syntax.Stmt)) {
	for _, stmt := range stmts {
		if stmt == nil {
			continue
		}
		visit(stmt)
		switch stmt := stmt.(type) {
		case *syntax.Block:
			eachStatement(stmt.Stmts, visit)
		case *syntax.If:
			eachStatement([]syntax.Stmt{stmt.Then, stmt.Else}, visit)
		case *syntax.While:
			eachStatement([]syntax.Stmt{stmt.Body}, visit)
		case *syntax.Try:
			eachStatement(stmt.Body, visit)
			eachStatement(stmt.Catch, visit)
		}
	}
}

// batchScope returns the scope of a batch whose parameters are these.
func (i *Interpreter) batchScope(batch *syntax.Batch, given []variable) (*scope, error) {
	if s := i.scopes[batch]; s != nil && slices.Equal(s.variables[:s.given], given) {
		return s, nil
	}
	s, err := newScope(batch.Stmts, given)
	if err != nil {
		return nil, err
	}
	for _, v := range batch.Undeclared {
		if slot, found := s.slot(v.Name); !found || slot >= s.given {
			return nil, undeclared(v.Pos, v.Name)
		}
	}
	i.remember(batch, s)
	return s, nil
}

func undeclared(at syntax.Pos, name string) error {
	return syntax.Refused(at, 137, "the variable %s is not declared", name)
}

func (i *Interpreter) procedureScope(p *syntax.CreateProcedure) (*scope, error) {
	if s := i.scopes[p]; s != nil {
		return s, nil
	}
	if err := check(p); err != nil {
		return nil, err
	}
	given := make([]variable, len(p.Parameters))
	for n, parameter := range p.Parameters {
		t, err := query.TypeOf(parameter.Type, 1)
		if err != nil {
			return nil, syntax.At(parameter.Pos, err)
		}
		given[n] = variable{parameter.Name, t}
	}
	s, err := newScope(p.Body, given)
	if err != nil {
		return nil, err
	}
	i.remember(p, s)
	return s, nil
}

func (i *Interpreter) remember(n syntax.Node, s *scope) {
	if len(i.scopes) >= mostScopes {
		clear(i.scopes)
	}
	i.scopes[n] = s
}

// frame is one run of a scope.
type frame struct {
	*scope
	cells      []scalar.Cell // of the variables
	outerTries int           // how many TRY blocks were running when it started
	status     int64         // what a procedure returns
	returned   bool          // whether RETURN gave the status
}

func (s *scope) newFrame(x *execution) *frame {
	return &frame{scope: s, cells: make([]scalar.Cell, len(s.variables)), outerTries: x.tries}
}

// Variable implements store.Variables.
func (f *frame) Variable(name string) (query.Slot, bool) {
	slot, found := f.slot(name)
	if !found {
		return query.Slot{}, false
	}
	return query.Slot{ID: slot, Type: f.variables[slot].typ}, true
}

// Parameter implements store.Variables.
func (f *frame) Parameter(index int) (query.Slot, bool) { return f.Variable(markName(index)) }

// Value implements store.Variables.
func (f *frame) Value(slot int) scalar.Cell { return f.cells[slot] }

// slotOf finds a *syntax.Variable or a *syntax.Parameter.
func (f *frame) slotOf(target syntax.Expr) (int, error) {
	var name string
	switch target := target.(type) {
	case *syntax.Variable:
		name = target.Name
	case *syntax.Parameter:
		name = markName(target.Index)
	}
	slot, found := f.slot(name)
	if !found {
		return 0, undeclared(target.Position(), name)
	}
	return slot, nil
}
