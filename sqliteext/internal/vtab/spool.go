package vtab

import (
	"encoding/binary"
	"math"
	"slices"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

const (
	chunkSize    = 256 << 10 // a chunk ends with the row that takes it past this
	chunksInHand = 32        // the others go to a temporary database
)

// spool holds all rows of a scan, as chunks of bytes.
type spool struct {
	chunks int
	inHand [][]byte

	overflow      privatedb.Conn // or nil
	insert, fetch privatedb.Stmt
}

// fill adds some rows of width cells, and then the rest of their cursor's.
func (s *spool) fill(db host.Database, cells []typebridge.Cell, cursor host.Cursor, width int) error {
	var chunk []byte
	for len(cells) > 0 {
		for row := range slices.Chunk(cells, width) {
			chunk = appendRow(chunk, row)
			if len(chunk) < chunkSize {
				continue
			}
			if err := s.add(db, chunk); err != nil {
				return err
			}
			chunk = chunk[:0]
		}
		if err := db.Interrupted(); err != nil {
			return err
		}
		var err error
		cells, err = cursor.Next(cells[:0])
		if err != nil {
			return err
		}
	}
	return s.add(db, chunk)
}

func (s *spool) add(db host.Database, chunk []byte) error {
	s.chunks++
	if s.chunks <= chunksInHand {
		s.inHand = append(s.inHand, slices.Clone(chunk))
		return nil
	}
	if s.overflow == nil {
		if err := s.openOverflow(db); err != nil {
			return err
		}
	}
	_, err := s.insert.Exec([]typebridge.Cell{typebridge.IntegerCell(int64(s.chunks - 1)), typebridge.BlobCell(chunk)})
	return err
}

func (s *spool) openOverflow(db host.Database) (err error) {
	s.overflow, err = db.OpenPrivate()
	if err != nil {
		return err
	}
	if err := s.overflow.Exec("CREATE TABLE chunks(number INTEGER PRIMARY KEY, bytes)"); err != nil {
		return err
	}
	s.insert, err = s.overflow.Prepare("INSERT INTO chunks VALUES (?, ?)")
	if err != nil {
		return err
	}
	s.fetch, err = s.overflow.Prepare("SELECT bytes FROM chunks WHERE number = ?")
	return err
}

// chunk returns bytes that last until the next call.
func (s *spool) chunk(number int) ([]byte, error) {
	if number < len(s.inHand) {
		return s.inHand[number], nil
	}
	if err := s.fetch.Query([]typebridge.Cell{typebridge.IntegerCell(int64(number))}); err != nil {
		return nil, err
	}
	cells, err := s.fetch.Next(1)
	if err != nil {
		return nil, err
	}
	return unsafe.Slice(unsafe.StringData(cells[0].Data()), len(cells[0].Data())), nil
}

func (s *spool) close() {
	if s != nil && s.overflow != nil {
		s.overflow.Close()
	}
}

// appendRow writes each cell as its class, a number or a length, and any bytes.
func appendRow(chunk []byte, row []typebridge.Cell) []byte {
	for _, cell := range row {
		number := cell.Integer()
		if cell.Class() == typebridge.Text || cell.Class() == typebridge.Blob {
			number = int64(len(cell.Data()))
		}
		chunk = append(chunk, byte(cell.Class()))
		chunk = binary.AppendVarint(chunk, number)
		chunk = append(chunk, cell.Data()...)
	}
	return chunk
}

// cutCell reads a cell that appendRow wrote.
func cutCell(chunk []byte) (cell typebridge.Cell, rest []byte) {
	number, size := binary.Varint(chunk[1:])
	rest = chunk[1+size:]
	switch typebridge.Class(chunk[0]) {
	case typebridge.Integer:
		return typebridge.IntegerCell(number), rest
	case typebridge.Real:
		return typebridge.RealCell(math.Float64frombits(uint64(number))), rest
	case typebridge.Text:
		return typebridge.TextCell(typebridge.BlobCell(rest[:number]).Data()), rest[number:]
	case typebridge.Blob:
		return typebridge.BlobCell(rest[:number]), rest[number:]
	}
	return typebridge.Cell{}, rest
}

// spoolCursor gives a spool's rows from the start. Only its last chunk can be empty.
type spoolCursor struct {
	spool *spool
	next  int
}

func (c *spoolCursor) Next(cells []typebridge.Cell) ([]typebridge.Cell, error) {
	if c.next == c.spool.chunks {
		return nil, nil
	}
	chunk, err := c.spool.chunk(c.next)
	c.next++
	for len(chunk) > 0 {
		var cell typebridge.Cell
		cell, chunk = cutCell(chunk)
		cells = append(cells, cell)
	}
	return cells, err
}

func (*spoolCursor) Close() {}
