package result

import (
	"iter"
	"strconv"
)

// Cause is a group of rows that were rejected in the same place, for the same reason.
type Cause struct {
	Task      *Task  // in a run
	Component string // in a run
	Rule      string // in a validation, unless the row or the cell is wrong in itself
	Column    string
	// Action is fail, redirect or ignore in a run, and false, null, error or truncated in a validation.
	Action string
	Code   string
	Count  int64
	First  []Reject // at least one, and at most Kept

	all iter.Seq2[Reject, error]
}

// Reject is one failure of one row.
type Reject struct {
	Step    int64  // in a run
	Source  string // the component that the row came from
	File    string // "" if it came from a table
	Row     int64  // its line in the file, or its rowid. It is 0 after an Aggregate.
	Message string // with the cure
	Inputs  Object
}

// All streams every row of the cause from the database.
func (c *Cause) All() iter.Seq2[Reject, error] { return c.all }

func (c *Cause) add(reject Reject) {
	c.Count++
	if len(c.First) < Kept {
		c.First = append(c.First, reject)
	}
}

// Place says where a row is, as in "east.csv:4" or "Read orders, row 4". It is "" if that is unknown.
func (r Reject) Place() string {
	line := strconv.FormatInt(r.Row, 10)
	switch {
	case r.Row != 0 && r.File != "":
		return BaseName(r.File) + ":" + line
	case r.Source != "":
		return r.Source + ", row " + line
	}
	return BaseName(r.File)
}
