package storage

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// mostStatements bounds the prepared statements that are kept.
const mostStatements = 256

// rowsPerCall is how many rows are fetched from SQLite at a time.
const rowsPerCall = 256

// DB is a private database.
type DB struct {
	conn        privatedb.Conn
	interrupted func() error

	idle       map[string]privatedb.Stmt // by their text; a statement that is running is not here
	savepoints []*Savepoint              // the oldest first
	begun      int                       // how many of them SQLite has been told of
	period     int64                     // counts the beginnings and the ends of savepoints
	heaps      int                       // how many have been named
}

// Open prepares an empty database. The DB owns conn, also after an error.
func Open(conn privatedb.Conn, interrupted func() error) (*DB, error) {
	db := &DB{conn: conn, interrupted: interrupted, idle: map[string]privatedb.Stmt{}}
	// Nothing has to outlast the run, so it is all one transaction, which saves a commit for each change.
	for _, sql := range []string{"BEGIN", "CREATE TABLE blocks (id INTEGER PRIMARY KEY, data BLOB)"} {
		if err := conn.Exec(sql); err != nil {
			conn.Close()
			return nil, err
		}
	}
	return db, nil
}

// Close deletes the database.
func (db *DB) Close() { db.conn.Close() }

// Conn returns the connection, for adding functions to it.
func (db *DB) Conn() privatedb.Conn { return db.conn }

// Interrupted returns the host's error once the run was told to stop.
func (db *DB) Interrupted() error { return db.interrupted() }

// take returns a statement that nobody else is using. It must be given back.
func (db *DB) take(sql string) (privatedb.Stmt, error) {
	if stmt := db.idle[sql]; stmt != nil {
		delete(db.idle, sql)
		return stmt, nil
	}
	return db.conn.Prepare(sql)
}

func (db *DB) giveBack(sql string, stmt privatedb.Stmt) {
	if db.idle[sql] != nil {
		stmt.Close()
		return
	}
	if len(db.idle) == mostStatements {
		for _, old := range db.idle {
			old.Close()
		}
		clear(db.idle)
	}
	db.idle[sql] = stmt
}

// exec runs a statement for each row of args.
func (db *DB) exec(sql string, args ...Cell) (changes int64, err error) {
	stmt, err := db.take(sql)
	if err != nil {
		return 0, err
	}
	defer db.giveBack(sql, stmt)
	done, err := stmt.Exec(args)
	return done.Changes, err
}

// change is exec for a statement that a Savepoint can take back.
func (db *DB) change(sql string, args ...Cell) (changes int64, err error) {
	if err := db.beginSavepoints(); err != nil {
		return 0, err
	}
	return db.exec(sql, args...)
}

// Query calls each for every row of a SELECT whose rows have width cells. They last until each returns.
// Meanwhile each may append to a Heap, but must not change a table that the query reads.
func (db *DB) Query(sql string, args []Cell, width int, each func(row []Cell) error) error {
	stmt, err := db.take(sql)
	if err != nil {
		return err
	}
	defer db.giveBack(sql, stmt)
	defer stmt.Reset()
	if err := stmt.Query(args[:min(len(args), stmt.Parameters())]); err != nil {
		return err
	}
	return eachRow(func() ([]Cell, error) { return stmt.Next(rowsPerCall) }, width, each)
}

// eachRow calls each for the rows that next gives, until that gives none.
func eachRow(next func() ([]Cell, error), width int, each func(row []Cell) error) error {
	for {
		cells, err := next()
		if err != nil || len(cells) == 0 {
			return err
		}
		for ; len(cells) > 0; cells = cells[width:] {
			if err := each(cells[:width:width]); err != nil {
				return err
			}
		}
	}
}

// storeBlock keeps a copy of a block, and returns its number.
func (db *DB) storeBlock(block []byte) (int64, error) {
	if err := db.interrupted(); err != nil {
		return 0, err
	}
	_, err := db.change("INSERT INTO blocks (data) VALUES (?)", typebridge.BlobCell(block))
	return db.conn.LastRowid(), err
}

// loadBlock reads a block into buffer.
func (db *DB) loadBlock(id int64, buffer []byte) ([]byte, error) {
	if err := db.interrupted(); err != nil {
		return nil, err
	}
	err := db.Query("SELECT data FROM blocks WHERE id = ?", []Cell{typebridge.IntegerCell(id)}, 1, func(row []Cell) error {
		buffer = append(buffer[:0], bytesOf(row[0])...)
		return nil
	})
	return buffer, err
}

func (db *DB) deleteBlocks(ids ...int64) error {
	if len(ids) == 0 {
		return nil
	}
	args := make([]Cell, len(ids))
	for i, id := range ids {
		args[i] = typebridge.IntegerCell(id)
	}
	_, err := db.change("DELETE FROM blocks WHERE id = ?", args...)
	return err
}
