package filetable

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
	"github.com/sqlite-ssis/sqlite-ssis/expr/readahead"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// mostDefects bounds what a traced scan holds.
const mostDefects = 500_000

// cursor is a scan in three stages. One goroutine parses, a second converts, and the caller uses the cells.
type cursor struct {
	db          host.Database
	table       *table
	columns     []int
	reader      *flatfile.Reader
	batches     *readahead.Queue[batch]
	interrupted bool

	current  *batch
	from, to int // the rows of current that Next gave last

	trace     *Trace   // or nil
	atHand    []Defect // of the row that Next gave last
	isYielded bool     // whether the statement has made a row of that
	passed    []Defect // of which it has made none so far
}

func (t *table) Scan(db host.Database, columns []int) (host.Cursor, error) {
	reader, err := t.file.NewReader()
	if err != nil {
		return nil, err
	}
	c := &cursor{db: db, table: t, columns: slices.Clone(columns), reader: reader, trace: activeTrace(db)}
	converter := newConverter(t.file.Columns(), columns)
	if c.trace != nil {
		c.trace.open = append(c.trace.open, c)
		converter.listsFaults = true
	}
	parse := func(b *batch) error { return reader.Read(&b.records) }
	convert := func(b *batch) error {
		converter.fill(b)
		return nil
	}
	c.batches = readahead.Start(t.file.Size(), parse, convert)
	t.scans++
	return c, nil
}

// width returns the cells of a row, of which the last is its rowid.
func (c *cursor) width() int { return len(c.columns) + 1 }

func (c *cursor) Next([]typebridge.Cell) ([]typebridge.Cell, error) {
	c.pass()
	if len(c.passed) > mostDefects {
		return nil, &expr.Error{
			Code:    expr.CodeLimit,
			Message: c.table.path + ": a view or a SELECT passes over too many broken records and cells that do not fit their types",
			Cure:    "Validate the table of the file itself",
		}
	}
	if c.current == nil || c.to == c.current.records.Len() {
		b, err := c.batches.Next(c.checkInterrupt)
		if errors.Is(err, io.EOF) {
			return nil, nil
		}
		if err != nil {
			return nil, err
		}
		c.current = b
		c.to = 0
	}
	c.from = c.to
	c.to = c.current.records.Len()
	if c.trace != nil {
		c.stopAtDefect()
	}
	return c.current.cells[c.from*c.width() : c.to*c.width()], nil
}

// stopAtDefect narrows the rows to those before the next defect, or else to the one row that has it.
func (c *cursor) stopAtDefect() {
	b := c.current
	misfits := c.misfits()
	if len(misfits) > 0 {
		c.to = misfits[0].Cell / c.width()
	}
	i, isBroken := slices.BinarySearch(b.broken, c.from)
	if i < len(b.broken) {
		c.to = min(c.to, b.broken[i])
	}
	if c.to > c.from {
		return
	}
	c.to++
	c.trace.alert()
	defect := Defect{Path: c.table.path, Line: b.records.Line(c.from)}
	if isBroken {
		// A statement that reads the fault has its own way with such records.
		if faultColumn := len(c.table.columns) - 1; !slices.Contains(c.columns, faultColumn) {
			defect.Err = &expr.Error{Code: expr.CodeInput, Message: b.records.Fault(c.from)}
			c.atHand = append(c.atHand, defect)
		}
		return
	}
	for _, m := range c.misfits() {
		column := c.table.columns[c.columns[m.Cell%c.width()]]
		defect.Err = m.Err
		defect.Column = column.Name
		defect.Text = strings.Clone(b.cells[m.Cell].Data())
		defect.Type = typebridge.Declared(column.SQLType)
		c.atHand = append(c.atHand, defect)
	}
}

// pass leaves the row that Next gave last.
func (c *cursor) pass() {
	if !c.isYielded {
		c.passed = append(c.passed, c.atHand...)
	}
	c.atHand = c.atHand[:0]
	c.isYielded = false
}

func (c *cursor) checkInterrupt() error {
	err := c.db.Interrupted()
	c.interrupted = err != nil
	return err
}

// misfits returns those of the rows that Next gave last, as the whole batch counts their cells.
func (c *cursor) misfits() []host.Misfit {
	all := c.current.misfits
	firstOf := func(row int) int {
		i, _ := slices.BinarySearchFunc(all, row*c.width(), func(m host.Misfit, cell int) int { return m.Cell - cell })
		return i
	}
	return all[firstOf(c.from):firstOf(c.to)]
}

// Misfits is asked only by one of our own functions, which then deals with the defects itself.
func (c *cursor) Misfits() []host.Misfit {
	c.atHand = c.atHand[:0]
	misfits := c.misfits()
	if c.from > 0 {
		misfits = slices.Clone(misfits)
		for i := range misfits {
			misfits[i].Cell -= c.from * c.width()
		}
	}
	return misfits
}

func (c *cursor) Close() {
	defer c.reader.Close()
	if t := c.trace; t != nil {
		c.pass()
		if len(c.passed) > 0 {
			t.alert()
		}
		t.passed = append(t.passed, c.passed...)
		t.open = slices.DeleteFunc(t.open, func(other *cursor) bool { return other == c })
	}
	c.table.scans--
	if c.table.scans > 0 && !c.interrupted { // another scan needs the file
		c.batches.Stop()
		return
	}
	c.table.files.stopDuring(c.batches.Stop)
}
