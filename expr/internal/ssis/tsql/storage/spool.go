package storage

import "github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"

// mostHeld is how many blocks all spools together keep in memory.
const mostHeld = 128

// Spooler makes spools. What they cannot hold in memory goes to a database of their own, beyond any Savepoint.
type Spooler struct {
	connect     func() (privatedb.Conn, error)
	interrupted func() error
	db          *DB // nil until it is needed
	held        int
}

// NewSpooler returns a Spooler that calls connect at most once.
func NewSpooler(connect func() (privatedb.Conn, error), interrupted func() error) *Spooler {
	return &Spooler{connect: connect, interrupted: interrupted}
}

// Close frees every Spool.
func (s *Spooler) Close() {
	if s.db != nil {
		s.db.Close()
	}
}

func (s *Spooler) storeBlock(block []byte) (int64, error) {
	if s.db == nil {
		conn, err := s.connect()
		if err != nil {
			return 0, err
		}
		s.db, err = Open(conn, s.interrupted)
		if err != nil {
			return 0, err
		}
	}
	return s.db.storeBlock(block)
}

// Spool is rows that are written once, and can then be read any number of times.
type Spool struct {
	owner  *Spooler
	width  int
	rows   int64
	held   [][]byte // the first blocks
	blocks []int64
	tail   []byte
}

// New returns an empty Spool for rows of width cells, which must be at least one.
func (s *Spooler) New(width int) *Spool { return &Spool{owner: s, width: width} }

// Len returns the number of rows.
func (s *Spool) Len() int64 { return s.rows }

// Append adds a row, and keeps none of its memory.
func (s *Spool) Append(row []Cell) error {
	s.rows++
	s.tail = pack(s.tail, row)
	if len(s.tail) < blockSize {
		return nil
	}
	if len(s.blocks) == 0 && s.owner.held < mostHeld && len(s.tail) < 2*blockSize {
		s.owner.held++
		s.held = append(s.held, s.tail)
		s.tail = make([]byte, 0, blockSize+blockSize/16)
		return nil
	}
	id, err := s.owner.storeBlock(s.tail)
	if err != nil {
		return err
	}
	s.blocks = append(s.blocks, id)
	s.tail = s.tail[:0]
	return nil
}

// Scan returns a Cursor over the rows of s.
func (s *Spool) Scan() *Cursor {
	return &Cursor{width: s.width, db: s.owner.db, held: s.held, blocks: s.blocks, tail: s.tail}
}

// Close removes every row.
func (s *Spool) Close() {
	s.owner.held -= len(s.held)
	if len(s.blocks) > 0 {
		_ = s.owner.db.deleteBlocks(s.blocks...) // at worst, their space stays in use until the run ends
	}
	*s = Spool{owner: s.owner, width: s.width}
}
