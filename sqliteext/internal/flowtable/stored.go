package flowtable

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// storedTable is one table of the results of ssis_execute. Its rowids count from 1.
type storedTable struct {
	columns []host.Column
	rows    dtsx.StoredRows
}

func (t *storedTable) Columns() []host.Column { return t.columns }

func (t *storedTable) Scan(_ host.Database, wanted []int) (host.Cursor, error) {
	return &storedCursor{StoredScan: t.rows.Scan(), width: len(t.columns), wanted: wanted}, nil
}

type storedCursor struct {
	dtsx.StoredScan
	width  int
	wanted []int
	whole  []typebridge.Cell
	rowid  int64
}

func (c *storedCursor) Next(cells []typebridge.Cell) ([]typebridge.Cell, error) {
	var err error
	c.whole, err = c.StoredScan.Next(c.whole[:0])
	if err != nil {
		return nil, err
	}
	for row := range slices.Chunk(c.whole, c.width) {
		for _, column := range c.wanted {
			cells = append(cells, row[column])
		}
		c.rowid++
		cells = append(cells, typebridge.IntegerCell(c.rowid))
	}
	return cells, nil
}
