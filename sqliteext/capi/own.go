package capi

import (
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// OwnTable has SQLite resolve the name, and sees which of our tables it asks for a plan.
func (d *session) OwnTable(name string) (host.Table, error) {
	var found host.Table
	d.shared.probe = &found
	all, err := d.PrepareOwn("SELECT * FROM " + name)
	d.shared.probe = nil
	if err != nil {
		return nil, err
	}
	all.Close()
	if found == nil {
		return nil, nil
	}
	return ownTable{found, d}, nil
}

func (t *table) answerProbe() {
	if probe := t.session.shared.probe; probe != nil {
		*probe = t.Own
	}
}

// ownTable counts a scan that bypasses SQLite as nested all the same.
type ownTable struct {
	host.Table
	session *session
}

func (t ownTable) Scan(db host.Database, columns []int) (host.Cursor, error) {
	c := &ownCursor{session: t.session}
	return c, t.session.nested(func() (err error) {
		c.Cursor, err = t.Table.Scan(db, columns)
		return err
	})
}

type ownCursor struct {
	host.Cursor
	session *session
}

func (c *ownCursor) Next(cells []typebridge.Cell) ([]typebridge.Cell, error) {
	err := c.session.nested(func() (err error) {
		cells, err = c.Cursor.Next(cells)
		return err
	})
	return cells, err
}

func (c *ownCursor) Misfits() []host.Misfit { return host.MisfitsOf(c.Cursor) }
