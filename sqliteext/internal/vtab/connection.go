package vtab

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Connection is what this package needs of SQLite, beyond what it passes on to functions and modules.
type Connection interface {
	host.Database
	// PrepareOwn compiles SQL that this package wrote, which may also write.
	PrepareOwn(sql string) (host.Statement, error)
	// Active returns the statements that have started and not yet ended.
	Active() []Active
	// InTransaction reports whether the user has begun a transaction or a savepoint.
	InTransaction() bool
	LastRowid() int64
}

// Active is a statement that has started and not yet ended.
type Active struct {
	SQL    string
	Writes bool
	// FirstStep is whether it has never yet returned to its caller, who so has seen no row.
	FirstStep bool
}

// Shared is what all our tables on one connection share. It outlasts loading the library again.
type Shared struct {
	Registry
	planner planner
	// replanning is set while SQLite compiles a statement again because an IN became a key.
	replanning bool
	writing    writing
}

// eachRow calls visit with the first width columns of each row of our own SQL.
func eachRow(db Connection, sql string, width int, visit func(row []typebridge.Cell)) error {
	const batchRows = 256
	statement, err := db.PrepareOwn(sql)
	if err != nil {
		return err
	}
	defer statement.Close()
	columns := make([]int, width)
	for i := range columns {
		columns[i] = i
	}
	for {
		cells, rows, err := statement.Scan(columns, batchRows)
		if rows == 0 {
			return err
		}
		for row := range rows {
			visit(cells[row*width:][:width])
		}
	}
}

func execute(db Connection, sql string) error {
	return eachRow(db, sql, 0, func([]typebridge.Cell) {})
}

// cutKeyword returns the first word of some SQL in capitals, and what follows it.
func cutKeyword(sql string) (keyword, rest string) {
	sql = sqltext.SkipBlank(sql)
	for strings.HasPrefix(sql, ";") {
		sql = sqltext.SkipBlank(sql[1:])
	}
	rest = strings.TrimLeftFunc(sql, func(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' })
	return strings.ToUpper(sql[:len(sql)-len(rest)]), rest
}

// changesRows reports whether a is an INSERT, an UPDATE or a DELETE.
func (a Active) changesRows() bool {
	switch keyword, _ := cutKeyword(a.SQL); keyword {
	case "INSERT", "REPLACE", "UPDATE", "DELETE", "WITH":
		return a.Writes
	}
	return false
}

// readsRows reports whether a may scan a table. Merely to compile any other, such as a pragma, may have an effect.
func (a Active) readsRows() bool {
	switch keyword, _ := cutKeyword(a.SQL); keyword {
	case "SELECT", "VALUES", "WITH":
		return true
	case "CREATE":
		return !a.createsVirtualTable()
	}
	return a.changesRows()
}

func (a Active) createsVirtualTable() bool {
	first, rest := cutKeyword(a.SQL)
	second, _ := cutKeyword(rest)
	return first == "CREATE" && second == "VIRTUAL"
}

// instruction is a step of the program that SQLite compiles a statement to.
// That is no stable interface, but the little that we read of it has been the same since before 3.31.
type instruction struct {
	address    int64
	opcode     string
	p1, p2, p3 int64
	p4         string
}

// explain returns the program of a statement, and those of its triggers.
func explain(db Connection, sql string) ([]instruction, error) {
	const width = 6
	keyword, rest := cutKeyword(sql)
	var program []instruction
	err := eachRow(db, "EXPLAIN "+keyword+rest, width, func(row []typebridge.Cell) {
		program = append(program, instruction{
			address: row[0].Integer(),
			opcode:  strings.Clone(row[1].Data()),
			p1:      row[2].Integer(),
			p2:      row[3].Integer(),
			p3:      row[4].Integer(),
			p4:      strings.Clone(row[5].Data()),
		})
	})
	return program, err
}
