package compare

import (
	"fmt"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// store keeps the sorted records of both sides: the first in memory, and the rest in a private database,
// which is to say in SQLite's temporary file.
//
// Of the setting memory, a quarter is for records that stay in memory, and a quarter for the current piece of each
// part that does not. The other half is first for sorting, and then for the rows that wait to be paired.
type store struct {
	db     host.Database
	memory int64

	kept, reserved int64 // how much of those two quarters is used

	spill          privatedb.Conn // nil until it is needed
	insert, lookup privatedb.Stmt
	lastRowid      int64
}

// piece is some records, or else the rowid under which they were spilled.
type piece struct {
	records string
	rowid   int64
}

// partSize returns how many bytes are sorted at a time. Sorting holds about five times as many.
func (s *store) partSize() int {
	const largest, share = 4 << 20, 10
	return int(min(s.memory/share, largest))
}

// pieceSize returns how many bytes of a part are read back at a time.
func (s *store) pieceSize() int {
	const piecesInPart = 256
	return s.partSize() / piecesInPart
}

func (s *store) put(pieces []string) (sortedPart, error) {
	var size, largest int64
	for _, records := range pieces {
		size += int64(len(records))
		largest = max(largest, int64(len(records)))
	}
	part := make(sortedPart, len(pieces))
	if s.kept+size <= s.memory/4 {
		s.kept += size
		for i, records := range pieces {
			part[i].records = records
		}
		return part, nil
	}
	s.reserved += largest
	if s.reserved > s.memory/4 {
		return nil, memoryError(s.memory, "there are too many rows to sort", "")
	}
	if err := s.openSpill(); err != nil {
		return nil, err
	}
	rows := make([]typebridge.Cell, 0, 2*len(pieces))
	for i, records := range pieces {
		s.lastRowid++
		part[i].rowid = s.lastRowid
		rows = append(rows, typebridge.IntegerCell(s.lastRowid), typebridge.BlobCell(expr.Text(records).Bytes()))
	}
	_, err := s.insert.Exec(rows)
	return part, err
}

func (s *store) openSpill() (err error) {
	if s.spill != nil {
		return nil
	}
	s.spill, err = s.db.OpenPrivate()
	if err != nil {
		return err
	}
	for _, sql := range []string{"CREATE TABLE pieces(id INTEGER PRIMARY KEY, records BLOB)", "BEGIN"} {
		if err := s.spill.Exec(sql); err != nil {
			return err
		}
	}
	s.insert, err = s.spill.Prepare("INSERT INTO pieces VALUES (?, ?)")
	if err != nil {
		return err
	}
	s.lookup, err = s.spill.Prepare("SELECT records FROM pieces WHERE id = ?")
	return err
}

func (s *store) get(p piece) (string, error) {
	if p.records != "" {
		return p.records, nil
	}
	if err := s.lookup.Query([]typebridge.Cell{typebridge.IntegerCell(p.rowid)}); err != nil {
		return "", err
	}
	defer s.lookup.Reset()
	cells, err := s.lookup.Next(1)
	if err != nil {
		return "", err
	}
	return strings.Clone(cells[0].Data()), nil
}

func (s *store) close() {
	if s.spill != nil {
		s.spill.Close()
	}
}

// memoryError says that the setting memory is too small. The other cure, if any, starts with a comma.
func memoryError(memory int64, what, otherCure string) error {
	return &expr.Error{
		Code:    expr.CodeLimit,
		Message: fmt.Sprintf("%s within the limit of %d MiB", what, memory>>20),
		Cure:    `Raise the setting "memory"` + otherCure,
	}
}
