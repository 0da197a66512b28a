package store

import (
	"fmt"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// FlowColumn is a column as a data flow has it.
type FlowColumn struct {
	Name string
	Type dt.Type
}

// LoadOptions say how a destination or a Bulk Insert loads a table.
type LoadOptions struct {
	// Columns have the table's name for each value of a row, and the type of that value.
	Columns []FlowColumn
	// Row by row, every constraint applies and NULL is NULL. The other three are the options of a fast load.
	Fast, KeepNulls, KeepIdentity, CheckConstraints bool
}

// Violation is why a table does not take a row.
type Violation struct {
	Code    expr.Code
	Message string
	// Column is the position in LoadOptions.Columns of the NULL or the value that does not fit, or else -1.
	Column int
	// SpoilsBatch says that a fast load loses the whole batch for it.
	SpoilsBatch bool
}

// Loader adds the rows of a data flow to a table.
type Loader struct {
	in      *insertion
	heap    *storage.Heap // that of the table, unless it was altered
	options LoadOptions
	values  []loadedValue
	scratch scalar.Scratch
	guards  []*guard

	// The rows since the last EndBatch have the rowids in these ranges, and then those from first to last.
	ranges      []scalar.Cell
	first, last int64
}

// loadedValue is how one value of a row gets into its column.
type loadedValue struct {
	from, column int
	convert      func(*scalar.Scratch, dt.Value) (scalar.Cell, error)
	takesDefault bool // in the place of NULL
}

// loadTarget finds the table of a destination. One that is only assumed gets any column that it lacks.
func (s *Session) loadTarget(name syntax.ObjectName, columns []FlowColumn) (*catalog.Table, error) {
	t, err := s.table(name)
	if err != nil {
		return nil, err
	}
	var lacking []catalog.Column
	for _, column := range columns {
		if t.Column(column.Name) >= 0 {
			continue
		}
		saved, err := scalar.TypeFor(column.Type)
		if t.Origin != catalog.Assumed || err != nil {
			message := fmt.Sprintf("the table %s has no column %s", t, column.Name)
			return nil, &syntax.Error{Code: syntax.CodeInput, Message: message}
		}
		lacking = append(lacking, catalog.Column{Name: column.Name, Type: saved.Concrete(), Nullable: true})
	}
	if len(lacking) == 0 {
		return t, nil
	}
	return t, s.alter(name, func(a alteration) error {
		t.Columns = append(t.Columns, lacking...)
		return a.extendRows(len(t.Columns)-len(lacking), nil)
	})
}

// Describe returns the columns of a table that a row can have values for.
func (s *Session) Describe(name syntax.ObjectName) ([]FlowColumn, error) {
	t, err := s.table(name)
	if err != nil {
		return nil, err
	}
	var columns []FlowColumn
	for _, column := range t.Columns {
		if column.Computed == nil {
			columns = append(columns, FlowColumn{column.Name, column.Type.Engine()})
		}
	}
	return columns, nil
}

// Load returns a Loader, which needs no closing.
func (s *Session) Load(name syntax.ObjectName, o LoadOptions) (*Loader, error) {
	s.db.running = s
	s.db.statements++
	s.noteChange()
	t, err := s.loadTarget(name, o.Columns)
	if err != nil {
		return nil, err
	}
	l := &Loader{heap: t.Heap, options: o}
	var given []int
	for i, from := range o.Columns {
		column := t.Column(from.Name)
		isKept, err := s.keepsValues(t, column, o)
		if err != nil {
			return nil, err
		}
		if !isKept {
			continue
		}
		convert, err := scalar.FromEngine(from.Type, t.Columns[column].Type)
		if err != nil {
			return nil, err
		}
		takesDefault := o.Fast && !o.KeepNulls && t.DefaultOf(column) != nil
		l.values = append(l.values, loadedValue{from: i, column: column, convert: convert, takesDefault: takesDefault})
		given = append(given, column)
	}
	l.in, err = s.newInsertion(t, given)
	if err != nil {
		return nil, err
	}
	for _, p := range l.in.forNewRows(!l.in.givesIdentity) {
		if p.Kind.IsKey() || !o.Fast || o.CheckConstraints {
			l.guards = append(l.guards, newGuard(p))
		}
	}
	return l, l.checkDefaults()
}

// keepsValues reports whether the values that a flow has for a column are stored.
func (s *Session) keepsValues(t *catalog.Table, position int, o LoadOptions) (bool, error) {
	switch column := t.Columns[position]; {
	case column.Identity == nil || o.Fast && o.KeepIdentity:
		return true, nil
	case o.Fast:
		if t.Origin == catalog.Copied {
			s.db.catalog.Warn("the column %s of %s is an INTEGER PRIMARY KEY, and so an identity: without Keep identity,"+
				" its values are generated", column.Name, t)
		}
		return false, nil
	case t.Origin == catalog.Copied || s.frame().identityInsert == t:
		return true, nil
	default:
		return false, syntax.Refused(syntax.Pos{}, 544,
			"Cannot insert explicit value for identity column '%s' in table '%s' without fast load.", column.Name, t)
	}
}

// checkDefaults returns an error if every row needs a default that cannot be computed.
func (l *Loader) checkDefaults() error {
	for _, column := range l.in.omitted {
		if err := l.in.defaults[column].err; err != nil {
			return err
		}
	}
	return nil
}

// SpoilsBatches reports whether any Violation can have SpoilsBatch.
func (l *Loader) SpoilsBatches() bool { return l.options.Fast && len(l.guards) > 0 }

// Insert adds a row, or says why the table does not take it. It keeps none of the row's memory.
func (l *Loader) Insert(row []dt.Value) (*Violation, error) {
	in := l.in
	if in.table.Heap != l.heap || in.table.IsDropped() {
		return nil, syntax.Unsupported(syntax.Pos{}, "altering or dropping the table %s while it is loaded", in.table)
	}
	l.scratch.Reset()
	for i := range l.values {
		v := &l.values[i]
		cell, err := v.convert(&l.scratch, row[v.from])
		if v.takesDefault && row[v.from].IsNull() {
			cell, err = in.defaultOf(v.column)
		}
		if err != nil {
			return l.misfit(v.from, v.column, err)
		}
		in.row[v.column] = cell
	}
	if err := in.fillOmitted(); err != nil {
		return l.violation(err, false)
	}
	// The provider finds a NULL before the server sees the row, so that takes no identity value.
	if column := in.firstNull(in.row); column >= 0 {
		return l.null(column), nil
	}
	if err := in.fillIdentity(); err != nil {
		return l.violation(err, false)
	}
	if err := in.unpadRow(in.row); err != nil {
		return nil, err
	}
	return l.appendChecked()
}

func (l *Loader) appendChecked() (*Violation, error) {
	in := l.in
	if err := l.heap.Append(in.row); err != nil {
		return nil, err
	}
	rowid := l.heap.LastRowid()
	for _, g := range l.guards {
		if err := g.check(in.db, in.row, rowid); err != nil {
			if sqlError(err) == nil {
				return nil, err
			}
			if err := l.heap.Delete([]scalar.Cell{typebridge.IntegerCell(rowid)}); err != nil {
				return nil, err
			}
			return l.violation(err, l.options.Fast)
		}
	}
	if l.first == 0 || rowid != l.last+1 {
		l.closeRange()
		l.first = rowid
	}
	l.last = rowid
	return nil, nil
}

func (l *Loader) closeRange() {
	if l.first != 0 {
		l.ranges = append(l.ranges, typebridge.IntegerCell(l.first), typebridge.IntegerCell(l.last))
		l.first = 0
	}
}

// EndBatch keeps the rows that were added since its last call, or takes them out again.
func (l *Loader) EndBatch(keep bool) error {
	l.closeRange()
	ranges := l.ranges
	l.ranges = l.ranges[:0]
	if keep {
		return nil
	}
	return l.heap.DeleteRanges(ranges)
}

func (l *Loader) violation(err error, spoilsBatch bool) (*Violation, error) {
	e := sqlError(err)
	if e == nil {
		return nil, err
	}
	return &Violation{Code: expr.CodeConstraint, Message: e.Error(), Column: -1, SpoilsBatch: spoilsBatch}, nil
}

func (l *Loader) null(column int) *Violation {
	t := l.in.table
	v := &Violation{
		Code: expr.CodeConstraint, Column: -1,
		Message: fmt.Sprintf("the column %s of the table %s does not allow NULL", t.Columns[column].Name, t),
	}
	if i := slices.IndexFunc(l.values, func(v loadedValue) bool { return v.column == column }); i >= 0 {
		v.Column = l.values[i].from
	}
	return v
}

func (l *Loader) misfit(from, column int, err error) (*Violation, error) {
	e := sqlError(err)
	if e == nil {
		return nil, err
	}
	t := l.in.table
	return &Violation{Code: misfitCode(e.Number), Column: from, Message: fmt.Sprintf(
		"the value does not fit the column %s %s of the table %s: %s",
		t.Columns[column].Name, t.Columns[column].Type, t, e.Message)}, nil
}

// misfitCode returns the code for one of SQL Server's errors of conversion.
func misfitCode(number int) expr.Code {
	switch number {
	case 8152:
		return expr.CodeTruncation
	case 220, 232, 242, 244, 248, 8115:
		return expr.CodeOverflow
	}
	return expr.CodeConversion
}
