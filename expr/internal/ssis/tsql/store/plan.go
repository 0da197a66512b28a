package store

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// Variables are those of a batch, with their values.
type Variables interface {
	query.Variables
	// Value returns the value of the slot with this ID.
	Value(id int) scalar.Cell
}

// Column is a column of a result set.
type Column struct {
	Name string
	Type scalar.Type
}

// Output takes a result set.
type Output interface {
	Start(columns []Column) error
	// Row must not keep the memory of cells.
	Row(cells []scalar.Cell) error
}

// discard is the Output of rows that nobody wants.
type discard struct{}

func (discard) Start([]Column) error { return nil }

func (discard) Row([]scalar.Cell) error { return nil }

// Plan is a statement, some values or a condition. It is translated when it first runs, and again only if one of
// its names has come to mean something else. It must always be given variables with the same slots.
type Plan struct {
	session   *Session
	at        syntax.Pos
	translate func(t *translation) (program, error) // nil for a definition
	stmt      syntax.Stmt

	translation *translation // nil until there is a program
	program     program
	version     int64
	scope       catalog.Scope
	slots       []int
	searches    []search
	args        []scalar.Cell
}

// program is a translated statement.
type program struct {
	// ready prepares the tables that run changes. What it does is kept even if run fails. It is nil for a query.
	ready func() error
	run   func(args []scalar.Cell, out Output) (count int64, err error)
}

// Plan returns the Plan of a statement that reads, changes or defines something.
func (s *Session) Plan(stmt syntax.Stmt) *Plan {
	p := &Plan{session: s, at: stmt.Position(), stmt: stmt}
	switch stmt := stmt.(type) {
	case *syntax.SelectStmt:
		p.translate = func(t *translation) (program, error) { return t.selectStmt(stmt) }
	case *syntax.Insert:
		p.translate = func(t *translation) (program, error) { return t.insert(stmt) }
	case *syntax.Update, *syntax.Delete, *syntax.Merge:
		p.translate = func(t *translation) (program, error) { return t.change(stmt) }
	case *syntax.CheckIdent:
		p.translate = func(t *translation) (program, error) { return t.checkIdent(stmt) }
	}
	return p
}

// PlanValues returns a Plan that gives one row.
func (s *Session) PlanValues(values ...syntax.Expr) *Plan {
	return &Plan{session: s, translate: func(t *translation) (program, error) { return t.values(values) }}
}

// PlanCondition returns a Plan that gives one row if c is true, and else none.
func (s *Session) PlanCondition(c syntax.Cond) *Plan {
	return &Plan{session: s, at: c.Position(), translate: func(t *translation) (program, error) { return t.condition(c) }}
}

// Prepare translates p without running it, if it names only tables that are already known.
func (p *Plan) Prepare(v Variables) error {
	if p.translate == nil || p.isCurrent() {
		return nil
	}
	return p.renew(v, true)
}

// Translate is Prepare for a statement that must find its tables now.
func (p *Plan) Translate(v query.Variables) error {
	if p.translate == nil {
		return nil
	}
	return p.renew(v, false)
}

func (p *Plan) isCurrent() bool {
	s := p.session
	if p.translation == nil || p.version != s.db.catalog.Version() || p.scope != s.Scope() {
		return false
	}
	return !slices.ContainsFunc(p.translation.locals, func(l localTable) bool { return s.local(l.name) != l.table })
}

func (p *Plan) renew(v query.Variables, onlyDefined bool) (err error) {
	s := p.session
	t := s.newTranslation(v)
	t.onlyDefined = onlyDefined
	p.translation = nil
	p.program, err = p.translate(t)
	if err != nil {
		return syntax.At(p.at, excuse(t.assumed, err))
	}
	p.translation = t
	p.version = s.db.catalog.Version()
	p.scope = s.Scope()
	p.slots = t.Slots()
	p.searches = searchesOf(t.Keys())
	return nil
}

// Run runs p, and gives any result set to out, which may be nil. The count is that of @@ROWCOUNT.
func (p *Plan) Run(v Variables, out Output) (count int64, err error) {
	s := p.session
	s.db.running = s
	s.db.statements++
	if p.translate == nil {
		return 0, syntax.At(p.at, s.db.storage.Atomically(func() error { return s.define(p.stmt) }))
	}
	if !p.isCurrent() {
		if err := p.renew(v, false); err != nil {
			return 0, err
		}
	}
	if out == nil {
		out = discard{}
	}
	count, err = p.runProgram(v, out)
	return count, syntax.At(p.at, err)
}

func (p *Plan) runProgram(v Variables, out Output) (count int64, err error) {
	db := p.session.db
	for _, t := range p.translation.reads {
		db.catalog.NoteRead(t)
		if err := db.unpack(t); err != nil {
			return 0, err
		}
	}
	if err := db.indexSearches(p.searches); err != nil {
		return 0, err
	}
	p.args = p.args[:0]
	for _, id := range p.slots {
		p.args = append(p.args, v.Value(id))
	}
	if p.program.ready == nil {
		return p.program.run(p.args, out)
	}
	p.session.noteChange()
	if err := p.program.ready(); err != nil {
		return 0, err
	}
	err = db.storage.Atomically(func() error {
		count, err = p.program.run(p.args, out)
		return err
	})
	if err != nil {
		return 0, err
	}
	return count, nil
}

// unpack lets SQL read t.
func (d *Database) unpack(t *catalog.Table) error {
	if err := d.catalog.Fill(t); err != nil {
		return err
	}
	return t.Heap.Unpack()
}
