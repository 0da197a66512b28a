package storage

import "github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"

// Cursor reads the rows of a Heap or a Spool, which must not change meanwhile.
type Cursor struct {
	width int
	db    *DB // has the table and the blocks

	// The rows come in this order.
	query  string
	held   [][]byte
	blocks []int64
	tail   []byte

	stmt  privatedb.Stmt // the query, while it runs
	block []byte
	cells []Cell
}

// Scan returns a Cursor over the rows of h, in the order of insertion.
func (h *Heap) Scan() *Cursor {
	c := &Cursor{width: h.width(), db: h.db, blocks: h.blocks, tail: h.tail}
	if h.created {
		c.query = "SELECT * FROM " + h.name + " ORDER BY rowid"
	}
	return c
}

// Next returns the cells of some more rows, and none at the end. They last until the next call.
func (c *Cursor) Next() ([]Cell, error) {
	if c.query != "" {
		cells, err := c.nextOfQuery()
		if len(cells) > 0 || err != nil {
			return cells, err
		}
		c.Close()
	}
	var block []byte
	switch {
	case len(c.held) > 0:
		block = c.held[0]
		c.held = c.held[1:]
	case len(c.blocks) > 0:
		var err error
		c.block, err = c.db.loadBlock(c.blocks[0], c.block)
		if err != nil {
			return nil, err
		}
		block = c.block
		c.blocks = c.blocks[1:]
	default:
		block = c.tail
		c.tail = nil
	}
	c.cells = unpack(c.cells[:0], block)
	return c.cells, nil
}

func (c *Cursor) nextOfQuery() (_ []Cell, err error) {
	if c.stmt == nil {
		c.stmt, err = c.db.take(c.query)
		if err != nil {
			return nil, err
		}
		if err := c.stmt.Query(nil); err != nil {
			return nil, err
		}
	}
	return c.stmt.Next(rowsPerCall)
}

// Each calls each for every further row, and closes c. The cells last until each returns.
func (c *Cursor) Each(each func(row []Cell) error) error {
	defer c.Close()
	return eachRow(c.Next, c.width, each)
}

// Close ends the scan of a Heap early. That of a Spool need not be closed.
func (c *Cursor) Close() {
	if c.stmt != nil {
		c.stmt.Reset()
		c.db.giveBack(c.query, c.stmt)
		c.stmt = nil
	}
	c.query = ""
}
