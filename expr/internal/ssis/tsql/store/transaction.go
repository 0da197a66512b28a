package store

import (
	"maps"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// Savepoint is the start of a session's transaction.
type Savepoint struct {
	session *Session
	point   *storage.Savepoint
	shared  bool // another session has changed something since
}

// Begin starts a transaction.
func (s *Session) Begin() (*Savepoint, error) {
	p := &Savepoint{session: s, point: s.db.storage.Begin()}
	s.db.transactions = append(s.db.transactions, p)
	return p, nil
}

// noteChange must be called before s changes anything.
func (s *Session) noteChange() {
	for _, p := range s.db.transactions {
		p.shared = p.shared || p.session != s
	}
}

func (p *Savepoint) end() {
	db := p.session.db
	db.transactions = slices.DeleteFunc(db.transactions, func(other *Savepoint) bool { return other == p })
}

// Keep commits the transaction.
func (p *Savepoint) Keep() error {
	p.end()
	return p.point.Keep()
}

// Undo rolls the transaction back. As in SQL Server, table variables keep their rows.
func (p *Savepoint) Undo() error {
	if p.shared {
		if err := p.Keep(); err != nil {
			return err
		}
		return syntax.Unsupported(syntax.Pos{}, "rolling back a transaction during which another connection made changes")
	}
	p.end()
	var tables []*catalog.Table
	for _, f := range p.session.frames {
		tables = slices.AppendSeq(tables, maps.Values(f.variables))
	}
	return p.session.db.keepingRows(tables, p.point.Undo)
}

// keepingRows runs undo, and then gives the tables the rows that they had before.
func (d *Database) keepingRows(tables []*catalog.Table, undo func() error) error {
	if len(tables) == 0 {
		return undo()
	}
	t := tables[0]
	definition := t.Definition
	rows := d.spooler.New(len(t.Columns))
	defer rows.Close()
	if err := t.Heap.Scan().Each(rows.Append); err != nil {
		return err
	}
	if err := d.keepingRows(tables[1:], undo); err != nil {
		return err
	}
	t.Definition = definition
	if err := t.Heap.Clear(); err != nil {
		return err
	}
	return rows.Scan().Each(t.Heap.Append)
}
