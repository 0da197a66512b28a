package store

import (
	"errors"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// Session is what one connection has to itself.
type Session struct {
	db *Database
	// frames has the connection's own, then that of the running batch, and then one for each call.
	frames      []frame
	temporaries []temporary // the oldest first; replaced, never changed
}

// frame is what a procedure or a nested batch may change without its caller seeing it.
type frame struct {
	scope          catalog.Scope
	identityInsert *catalog.Table
	unpadded       bool // SET ANSI_PADDING OFF
	lastIdentity   scalar.Cell
	variables      map[string]*catalog.Table // the table variables, by their folded names
}

// batchDepth is the index in frames of a batch that the connection was sent.
const batchDepth = 1

// temporary is a #table.
type temporary struct {
	table *catalog.Table
	depth int // of the frame that made it
}

// Connect returns a new Session in a database.
func (d *Database) Connect(database *catalog.Database) *Session {
	return &Session{db: d, frames: []frame{{scope: catalog.Scope{Database: database}}}}
}

// Database returns the Database of s.
func (s *Session) Database() *Database { return s.db }

func (s *Session) frame() *frame { return &s.frames[len(s.frames)-1] }

// Scope returns where s looks for names.
func (s *Session) Scope() catalog.Scope { return s.frame().scope }

// Procedure is a stored procedure.
type Procedure struct {
	Name       syntax.ObjectName
	Definition *syntax.CreateProcedure
	scope      catalog.Scope
}

// Procedure finds a procedure.
func (s *Session) Procedure(name syntax.ObjectName) (*Procedure, error) {
	found, err := s.db.catalog.Procedure(s.Scope(), name)
	if err != nil {
		return nil, err
	}
	return &Procedure{Name: found.Name, Definition: found.Procedure, scope: found.Scope}, nil
}

// Enter begins a procedure, or for nil a batch. Leave must end it.
func (s *Session) Enter(p *Procedure) {
	f := *s.frame()
	f.variables = nil
	if len(s.frames) > batchDepth {
		f.lastIdentity = scalar.Cell{}
		f.scope.Schema = ""
	}
	if p != nil {
		f.scope = p.scope
	}
	s.frames = append(s.frames, f)
}

// Leave ends what Enter began, and drops the tables that last no longer.
func (s *Session) Leave() error {
	depth := len(s.frames) - 1
	left := s.frames[depth]
	s.frames = s.frames[:depth]
	var errs []error
	for _, t := range left.variables {
		errs = append(errs, t.Heap.Drop())
	}
	if depth == batchDepth {
		left.variables = nil
		s.frames[0] = left
		return errors.Join(errs...)
	}
	return errors.Join(append(errs, s.dropTemporaries(depth))...)
}

// dropTemporaries drops those that were made at a depth, or deeper.
func (s *Session) dropTemporaries(depth int) error {
	for i := len(s.temporaries) - 1; i >= 0 && s.temporaries[i].depth >= depth; i-- {
		if err := s.dropTemporary(i); err != nil {
			return err
		}
	}
	return nil
}

func (s *Session) dropTemporary(i int) error {
	t := s.temporaries[i].table
	storage.Remember(s.db.storage, &s.temporaries)
	s.temporaries = slices.Delete(slices.Clone(s.temporaries), i, i+1)
	return s.db.catalog.Discard(t)
}

// Close rolls back any transaction, and drops the #tables.
func (s *Session) Close() error {
	var err error
	if i := slices.IndexFunc(s.db.transactions, func(p *Savepoint) bool { return p.session == s }); i >= 0 {
		s.db.catalog.Warn("a transaction was still open when its connection closed, so it is rolled back")
		err = s.db.transactions[i].Undo()
	}
	return errors.Join(err, s.dropTemporaries(0))
}

// isLocal reports whether a name is that of a #table or a table variable, which only its session knows.
func isLocal(name syntax.ObjectName) bool {
	return name.IsVariable() || name.IsTemporary() && !strings.HasPrefix(name.Name, "##")
}

// findTemporary returns the position of the newest #table with a name, or -1.
func (s *Session) findTemporary(name string) int {
	for i, t := range slices.Backward(s.temporaries) {
		if syntax.SameName(t.table.Name().Name, name) {
			return i
		}
	}
	return -1
}

func (s *Session) temporaryTables() []*catalog.Table {
	tables := make([]*catalog.Table, len(s.temporaries))
	for i, t := range s.temporaries {
		tables[i] = t.table
	}
	return tables
}

// local returns the #table or the table variable with a name, or nil.
func (s *Session) local(name syntax.ObjectName) *catalog.Table {
	if name.IsVariable() {
		return s.frame().variables[syntax.Fold(name.Name)]
	}
	if i := s.findTemporary(name.Name); i >= 0 {
		return s.temporaries[i].table
	}
	return nil
}

// relation finds a table or a view.
func (s *Session) relation(in catalog.Scope, name syntax.ObjectName) (catalog.Found, error) {
	if !isLocal(name) {
		return s.db.catalog.Relation(in, name)
	}
	t := s.local(name)
	switch {
	case t != nil:
		return catalog.Found{Object: catalog.Object{Table: t}, Name: t.Name()}, nil
	case name.IsVariable():
		return catalog.Found{}, syntax.Refused(name.Pos, 1087, "Must declare the table variable \"%s\".", name.Name)
	}
	return catalog.Found{}, catalog.InvalidName(name)
}

// table finds a table that is to be changed, with its rows.
func (s *Session) table(name syntax.ObjectName) (*catalog.Table, error) {
	found, err := s.relation(s.Scope(), name)
	if err != nil {
		return nil, err
	}
	if found.Table == nil {
		return nil, syntax.Unsupported(name.Pos, "changing the view %s in this way", name)
	}
	return found.Table, s.db.catalog.Fill(found.Table)
}
