package catalog

import (
	"fmt"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// suspicion is a task that was skipped, and could have changed something. The zero suspicion is none.
type suspicion struct {
	task string
	at   int64 // a serial number
}

// Suspect notes that a task was skipped that could have changed a table.
func (c *Catalog) Suspect(in Scope, name syntax.ObjectName, task string) {
	c.find(in, name).suspect = suspicion{task, c.nextSerial()}
}

// SuspectAll notes that a task was skipped that could have changed any table of a database.
func (c *Catalog) SuspectAll(in Scope, name syntax.ObjectName, task string) {
	d, _ := c.qualify(in, name)
	d.suspect = suspicion{task, c.nextSerial()}
}

// NoteEmptied says that the rows of t no longer depend on any task that was skipped.
func (c *Catalog) NoteEmptied(t *Table) {
	if t.entry != nil {
		t.entry.suspect = suspicion{at: c.nextSerial()}
	}
}

// NoteRead warns if a task that was skipped could have changed t.
func (c *Catalog) NoteRead(t *Table) {
	e := t.entry
	if e == nil {
		return
	}
	task := e.suspect.task
	if task == "" && e.database.suspect.at > e.suspect.at {
		task = e.database.suspect.task
	}
	if task != "" {
		c.Warn("it reads the table %s, which the skipped task %s could have changed", e, task)
	}
}

// MarkUnusable notes that a script's statement about an object was not run, so that nothing that needs it is.
func (c *Catalog) MarkUnusable(in Scope, o syntax.Object, cause *syntax.Error) {
	if e := c.find(in, o.Name); e.made.unusable == nil {
		made := e.made
		made.unusable = cause
		made.unusableKind = o.Kind
		c.define(e, made)
	}
}

// MarkUnwritable is MarkUnusable for a statement that bears only on changes of a table, such as a constraint.
func (c *Catalog) MarkUnwritable(in Scope, name syntax.ObjectName, cause *syntax.Error) {
	e := c.find(in, name)
	switch t := e.object().Table; {
	case t == nil:
		c.MarkUnusable(in, syntax.Object{Kind: syntax.TableObject, Name: name}, cause)
	case t.unwritable == nil:
		c.Edit(t)
		t.unwritable = needsSkipped("changing the table "+e.String(), cause)
	}
}

func (e *entry) checkUsable(at syntax.Pos) error {
	if e.made.unusable == nil {
		return nil
	}
	return syntax.At(at, needsSkipped(fmt.Sprintf("the %s %s", e.kind(), e), e.made.unusable))
}

func needsSkipped(subject string, cause *syntax.Error) error {
	return &syntax.Error{Code: cause.Code, Message: subject + " needs a statement that was not run: " + cause.Message}
}
