package vtab

import (
	"errors"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
)

// writing keeps a statement from reading the rows that it writes, as in INSERT INTO t SELECT * FROM flow, where
// the flow reads t. SQLite cannot see what our tables read, or it would collect all their rows first. So we do.
type writing struct {
	reader *Reader // the outermost one, during a step of its scan

	watchers  int   // the open Readers that have prepared a query while a statement was writing
	lastRowid int64 // when the first of them did
}

// overlap is what a Reader knows of the statements that write while it scans.
type overlap struct {
	watching bool // whether it counts among the watchers
	examined bool // whether written is known for this scan
	written  []storage
	found    bool // whether this scan reads any of that
}

// storage is a table or an index.
type storage struct {
	schema, rootPage int64
	virtual          string
}

// Prepared must be told of each query that a function or a module prepares. It fails if it is
// too late to keep the user's statement from reading its own rows.
func (s *Shared) Prepared(db Connection, query string) error {
	w := &s.writing
	if w.reader == nil || w.reader.overlap.found {
		return nil
	}
	o := &w.reader.overlap
	if !o.examined {
		if err := o.examine(db); err != nil {
			return err
		}
	}
	if len(o.written) == 0 {
		return nil
	}
	if !o.watching {
		if w.watchers == 0 {
			w.lastRowid = db.LastRowid()
		}
		w.watchers++
		o.watching = true
	}
	program, err := explain(db, query)
	if err != nil {
		return err
	}
	o.found = slices.ContainsFunc(program, func(i instruction) bool {
		read, reads := i.reads()
		return reads && slices.Contains(o.written, read)
	})
	if o.found && db.LastRowid() != w.lastRowid {
		return host.Usage("Collect the rows first, with CREATE TEMP TABLE ... AS SELECT, and insert them from there",
			"it would read a table into which this statement has already inserted rows")
	}
	return nil
}

func (o *overlap) examine(db Connection) error {
	o.examined = true
	o.written = nil
	for _, statement := range db.Active() {
		if !statement.changesRows() {
			continue
		}
		program, err := explain(db, statement.SQL)
		if err != nil && !isRefusal(err) {
			return err
		}
		for _, i := range program {
			if written, writes := i.writes(); writes {
				o.written = append(o.written, written)
			}
		}
	}
	return nil
}

// isRefusal reports whether SQLite merely would not compile a statement: it was built without EXPLAIN, for example.
func isRefusal(err error) bool {
	e, ok := errors.AsType[*host.Error](err)
	return ok && e.Refusal()
}

func (i instruction) reads() (storage, bool) {
	if i.opcode == "VOpen" {
		return storage{virtual: i.p4}, true
	}
	return storage{schema: i.p3, rootPage: i.p2}, i.opcode == "OpenRead" || i.opcode == "ReopenIdx"
}

func (i instruction) writes() (storage, bool) {
	if i.opcode == "VUpdate" {
		return storage{virtual: i.p4}, true
	}
	return storage{schema: i.p3, rootPage: i.p2}, i.opcode == "OpenWrite"
}

// enter and leave enclose a step of a scan.
func (w *writing) enter(r *Reader) {
	if w.reader == nil {
		w.reader = r
	}
}

func (w *writing) leave(r *Reader) {
	if w.reader == r {
		w.reader = nil
	}
}
