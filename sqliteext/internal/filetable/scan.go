package filetable

import (
	"errors"
	"io"

	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// batchesInFlight is one for each of the three stages, and one to spare.
const batchesInFlight = 4

// cursor is a scan in three stages. One goroutine parses, a second converts, and the caller uses the cells.
// A few batches go round, so memory is flat and nothing is allocated for a row.
type cursor struct {
	db    host.Database
	table *table

	free, parsed, converted chan *batch // each has room for all, and is closed by its sender
	current                 *batch

	parserDone, converterDone <-chan struct{}
	parserErr, converterErr   error
	interrupted               bool
}

func (t *table) Scan(db host.Database, columns []int) (host.Cursor, error) {
	reader, err := t.file.NewReader()
	if err != nil {
		return nil, err
	}
	c := &cursor{db: db, table: t}
	c.free, c.parsed, c.converted = make(chan *batch, batchesInFlight), make(chan *batch, batchesInFlight), make(chan *batch, batchesInFlight)
	for range batchesInFlight {
		c.free <- new(batch)
	}
	converter := newConverter(t.file.Columns(), columns)
	c.parserDone = host.Go(func() error { return c.parse(reader) }, &c.parserErr)
	c.converterDone = host.Go(func() error { c.convert(converter); return nil }, &c.converterErr)
	t.scans++
	return c, nil
}

func (c *cursor) parse(reader *flatfile.Reader) error {
	defer close(c.parsed)
	defer reader.Close()
	for b := range c.free {
		if err := reader.Read(&b.records); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		c.parsed <- b
	}
	return nil
}

func (c *cursor) convert(converter *converter) {
	defer close(c.converted)
	for b := range c.parsed {
		converter.fill(b)
		c.converted <- b
	}
}

func (c *cursor) Next([]typebridge.Cell) (_ []typebridge.Cell, err error) {
	if c.current != nil {
		c.free <- c.current
	}
	if c.current, err = host.Await(c.db, c.converted); err != nil {
		c.interrupted = true
		return nil, err
	}
	if c.current != nil {
		return c.current.cells, nil
	}
	if <-c.converterDone; c.converterErr != nil {
		return nil, c.converterErr
	}
	<-c.parserDone
	return nil, c.parserErr
}

func (c *cursor) Misfits() []host.Misfit { return c.current.misfits }

func (c *cursor) Close() {
	close(c.free)
	if c.table.scans--; c.table.scans == 0 || c.interrupted { // no other scan needs the file
		c.table.files.stopUntil(c.parserDone)
	}
	<-c.parserDone
	<-c.converterDone
}
