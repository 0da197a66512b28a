package source

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Batch is some rows of a source. Any goroutine may read it.
type Batch struct {
	Rows int

	cells  []typebridge.Cell
	width  int
	rowids []typebridge.Cell // the last of each row's share of these, or none
	before int64             // how many rows the scan gave earlier

	misfits []host.Misfit
	first   int // the position of cells[0], as the misfits count
}

// Row returns a row, which starts with a cell for each scanned column.
func (b *Batch) Row(i int) []typebridge.Cell { return b.cells[i*b.width:][:b.width] }

// HasMisfits reports whether Misfit may return anything.
func (b *Batch) HasMisfits() bool { return len(b.misfits) > 0 }

// Misfit returns why a cell of a row stayed text, if it is a host.Misfit. The error must not be changed.
func (b *Batch) Misfit(row, cell int) *expr.Error {
	compare := func(m host.Misfit, position int) int { return m.Cell - position }
	i, found := slices.BinarySearchFunc(b.misfits, b.first+row*b.width+cell, compare)
	if !found {
		return nil
	}
	return b.misfits[i].Err
}

// ID returns the rowid of a row if the source is a table that has them, and otherwise its position, from 1.
func (b *Batch) ID(i int) int64 {
	if len(b.rowids) > 0 {
		return b.rowids[(i+1)*(len(b.rowids)/b.Rows)-1].Integer()
	}
	return b.before + int64(i) + 1
}

// Scan is a running scan. It may be used only by the goroutine that SQLite called in on.
type Scan struct {
	db          host.Database
	last        Batch
	endsInRowid bool // whether that is the last cell of each row

	statement host.Statement
	positions []int          // of a row's cells in the statement's result
	rowids    host.Statement // if the other has no room for them

	cursor       host.Cursor // in place of the statements
	cells, ahead []typebridge.Cell
}

// Scan starts to read the given Columns.
func (s *Source) Scan(columns []int) (*Scan, error) {
	scan := &Scan{db: s.db, last: Batch{width: len(columns)}}
	var err error
	switch {
	case s.own != nil:
		scan.cursor, err = s.own.Scan(s.db, s.ownColumns(columns))
		scan.endsInRowid = true
	case s.rowid != "":
		err = s.prepareTable(scan, columns)
	default: // if this were narrowed, an index could change the order that numbers the rows
		scan.statement, err = s.db.Prepare("SELECT * FROM " + s.from)
		scan.positions = slices.Clone(columns)
	}
	if err != nil {
		return nil, blame("cannot be read", err)
	}
	if scan.endsInRowid {
		scan.last.width++
	}
	return scan, nil
}

func (s *Source) prepareTable(scan *Scan, columns []int) (err error) {
	prepare := func(list ...string) (host.Statement, error) {
		return s.db.Prepare("SELECT " + strings.Join(list, ", ") + " FROM " + s.from + " NOT INDEXED")
	}
	var list []string
	for i, column := range columns {
		list = append(list, sqltext.QuoteColumn(s.Columns[column].Name))
		scan.positions = append(scan.positions, i)
	}
	scan.statement, err = prepare(append(list, s.rowid)...)
	if !inSQL(err) || len(list) == 0 {
		scan.positions = append(scan.positions, len(list))
		scan.endsInRowid = true
		return err
	}
	// The table may have as many columns as a result can.
	scan.statement, err = prepare(list...)
	if err != nil {
		return err
	}
	scan.rowids, err = prepare(s.rowid)
	if err != nil {
		scan.statement.Close()
	}
	return err
}

func (s *Source) ownColumns(columns []int) []int {
	own := slices.Clone(columns)
	for i, column := range columns {
		if c := s.Columns[column]; c.Hidden {
			own[i] = slices.IndexFunc(s.own.Columns(), func(other host.Column) bool { return other.Name == c.Name })
		}
	}
	return own
}

// Direct reports whether the rows come straight from one of our own tables, and not through SQLite.
func (s *Scan) Direct() bool { return s.cursor != nil }

// Next returns up to maxRows more rows, and none at the end. An error comes after the rows that preceded it.
// If the scan is Direct, the batch lasts until the next call, and otherwise until the call after that.
func (s *Scan) Next(maxRows int) (_ Batch, err error) {
	b := &s.last
	b.before += int64(b.Rows)
	if s.Direct() {
		b.cells, b.Rows, err = s.nextDirect(maxRows)
	} else {
		b.cells, b.Rows, err = s.statement.Scan(s.positions, maxRows)
	}
	if s.endsInRowid {
		b.rowids = b.cells
	} else if s.rowids != nil && b.Rows > 0 {
		b.rowids, b.Rows, err = s.rowids.Scan([]int{0}, b.Rows)
	}
	return *b, blame("failed", err)
}

// EndBatch is that of host.Statement, for the Next that is under way. A Direct scan cannot end a batch early.
func (s *Scan) EndBatch() int {
	if s.Direct() {
		return 0
	}
	return s.statement.EndBatch()
}

func (s *Scan) nextDirect(maxRows int) (cells []typebridge.Cell, rows int, err error) {
	err = s.db.Interrupted()
	if err == nil && len(s.ahead) == 0 {
		s.cells, err = s.cursor.Next(s.cells[:0])
		if len(s.cells) > 0 {
			s.ahead = s.cells
			s.last.misfits = host.MisfitsOf(s.cursor)
		}
	}
	if err != nil {
		return nil, 0, err
	}
	rows = min(len(s.ahead)/s.last.width, maxRows)
	s.last.first = len(s.cells) - len(s.ahead)
	cells, s.ahead = s.ahead[:rows*s.last.width], s.ahead[rows*s.last.width:]
	return cells, rows, nil
}

// Close ends the scan.
func (s *Scan) Close() {
	if s.Direct() {
		s.cursor.Close()
		return
	}
	s.statement.Close()
	if s.rowids != nil {
		s.rowids.Close()
	}
}
