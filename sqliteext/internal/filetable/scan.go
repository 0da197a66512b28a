package filetable

import (
	"errors"
	"io"

	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
	"github.com/sqlite-ssis/sqlite-ssis/expr/readahead"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// cursor is a scan in three stages. One goroutine parses, a second converts, and the caller uses the cells.
type cursor struct {
	db          host.Database
	table       *table
	reader      *flatfile.Reader
	batches     *readahead.Queue[batch]
	current     *batch
	interrupted bool
}

func (t *table) Scan(db host.Database, columns []int) (host.Cursor, error) {
	reader, err := t.file.NewReader()
	if err != nil {
		return nil, err
	}
	parse := func(b *batch) error { return reader.Read(&b.records) }
	converter := newConverter(t.file.Columns(), columns)
	convert := func(b *batch) error {
		converter.fill(b)
		return nil
	}
	t.scans++
	return &cursor{db: db, table: t, reader: reader, batches: readahead.Start(t.file.Size(), parse, convert)}, nil
}

func (c *cursor) Next([]typebridge.Cell) ([]typebridge.Cell, error) {
	b, err := c.batches.Next(c.checkInterrupt)
	if errors.Is(err, io.EOF) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	c.current = b
	return b.cells, nil
}

func (c *cursor) checkInterrupt() error {
	err := c.db.Interrupted()
	c.interrupted = err != nil
	return err
}

func (c *cursor) Misfits() []host.Misfit { return c.current.misfits }

func (c *cursor) Close() {
	defer c.reader.Close()
	c.table.scans--
	if c.table.scans > 0 && !c.interrupted { // another scan needs the file
		c.batches.Stop()
		return
	}
	c.table.files.stopDuring(c.batches.Stop)
}
