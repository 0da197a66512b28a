package tsql

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/batch"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/store"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Session is a connection, with its #tables and its transaction.
type Session struct {
	db       *Database
	database *catalog.Database // the one that the connection names; nil if db could not be opened

	// These are nil until the first use, as a connection without a database must wait to see which are named.
	store       *store.Session
	interpreter *batch.Interpreter
}

// Connect returns a Session in a database, whose name may be empty.
func (d *Database) Connect(database string) *Session {
	if d.open() != nil {
		return &Session{db: d}
	}
	return &Session{db: d, database: d.store.Catalog().Database(database)}
}

// Workbook returns a Session whose tables are the sheets of a workbook.
func (d *Database) Workbook(name string) *Session {
	if d.open() != nil {
		return &Session{db: d}
	}
	return &Session{db: d, database: d.store.Catalog().Workbook(name)}
}

func (s *Session) open() error {
	if s.store != nil || s.db.err != nil {
		return s.db.err
	}
	database := s.database
	if database.Name == "" && !database.IsWorkbook() {
		database = s.catalog().DefaultDatabase()
	}
	s.openIn(database)
	return nil
}

func (s *Session) openIn(database *catalog.Database) {
	s.store = s.db.store.Connect(database)
	s.interpreter = batch.New(s.store)
}

func (s *Session) catalog() *catalog.Catalog { return s.db.store.Catalog() }

// Close drops the #tables, and rolls back a transaction that is open.
func (s *Session) Close() error {
	if s.store == nil {
		return nil
	}
	err := s.store.Close()
	s.store = nil
	return export(err)
}

// name reads the name of a table or a procedure, as a package spells it.
func (s *Session) name(text string) (syntax.ObjectName, error) {
	if s.db.err != nil {
		return syntax.ObjectName{}, s.db.err
	}
	if s.database.IsWorkbook() {
		sheet := strings.TrimSuffix(strings.Trim(text, " '\"`[]"), "$")
		if sheet != "" {
			return syntax.ObjectName{Name: sheet}, nil
		}
	}
	name, ok := store.ParseLooseName(text)
	if !ok {
		return name, &expr.Error{Code: expr.CodeUnsupported, Message: "the name " + phrase.Quote(text) + " is not supported"}
	}
	return name, nil
}

// openFor is open and then name.
func (s *Session) openFor(text string) (syntax.ObjectName, error) {
	if err := s.open(); err != nil {
		return syntax.ObjectName{}, err
	}
	return s.name(text)
}

// Column is a column as a data flow has it.
type Column = store.FlowColumn

// Announce notes the columns that a destination has saved, which define its table if nothing else does.
func (s *Session) Announce(table string, columns []Column) {
	name, err := s.name(table)
	if err != nil {
		return // the destination itself meets the error
	}
	saved := make([]catalog.Column, len(columns))
	for i, column := range columns {
		saved[i] = catalog.Column{Name: column.Name, Nullable: true}
		if t, err := typeFor(column.Type); err == nil {
			saved[i].Type = t.Concrete()
		}
	}
	s.catalog().Announce(catalog.Scope{Database: s.database}, name, saved)
}

// typeFor is scalar.TypeFor, for a type that may have been saved without its length.
func typeFor(t dt.Type) (scalar.Type, error) {
	if t.Length == 0 && (t.Kind.IsString() || t.Kind == dt.Bytes) {
		t.Length = dt.Open
	}
	return scalar.TypeFor(t)
}

// The types of a load.
type (
	// LoadOptions say how a destination or a Bulk Insert loads a table.
	LoadOptions = store.LoadOptions
	// Violation is why a table does not take a row.
	Violation = store.Violation
)

// Loader adds the rows of a data flow to a table. It needs no closing.
type Loader struct{ loader *store.Loader }

// Load returns a Loader. The table exists from then on.
func (s *Session) Load(table string, o LoadOptions) (*Loader, error) {
	name, err := s.openFor(table)
	if err != nil {
		return nil, err
	}
	loader, err := s.store.Load(name, o)
	if err != nil {
		return nil, export(err)
	}
	return &Loader{loader}, nil
}

// Describe returns the columns of a table, but for the computed ones.
func (s *Session) Describe(table string) ([]Column, error) {
	name, err := s.openFor(table)
	if err != nil {
		return nil, err
	}
	columns, err := s.store.Describe(name)
	return columns, export(err)
}

// Insert adds a row, or says why the table does not take it. It keeps none of the row's memory.
func (l *Loader) Insert(row []dt.Value) (*Violation, error) {
	violation, err := l.loader.Insert(row)
	if err != nil {
		return nil, export(err)
	}
	return violation, nil
}

// SpoilsBatches reports whether any Violation can have SpoilsBatch.
func (l *Loader) SpoilsBatches() bool { return l.loader.SpoilsBatches() }

// EndBatch keeps the rows that were added since its last call, or takes them out again.
func (l *Loader) EndBatch(keep bool) error { return export(l.loader.EndBatch(keep)) }
