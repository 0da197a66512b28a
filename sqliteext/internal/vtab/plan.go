package vtab

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// rowidColumn stands for the rowid among the numbers of columns.
const rowidColumn = -1

// Question is what SQLite's planner knows of a query on one table.
type Question struct {
	Equalities []Equality
	// AllUsable is whether every constraint is, not only the equalities. It holds for the first question on a table.
	AllUsable bool
	// Used has a bit for each column that is read, and its last bit stands for all further ones too.
	Used uint64
}

// Equality is a condition of a query that a column equals some value.
type Equality struct {
	Column    int
	Term      int  // its number among the terms of the WHERE clause
	Usable    bool // false if the value comes from a table that the join would scan later
	Is        bool // whether it is an IS, under which NULL equals NULL
	Collation string
	// List is whether it is an IN of one column. Before 3.38 SQLite cannot tell, and MaybeList is set instead.
	List, MaybeList bool
}

// Plan is a way to answer a query.
type Plan struct {
	// Text is for Reader.Start.
	Text string
	// Values has the equalities whose values Reader.Start needs: first the Arguments of a function, and then keys,
	// which SQLite must still check.
	Values    []int
	Arguments int

	Cost float64
	Rows int64
}

// A scan starts from nothing each time, so the costs make it a join's outer loop, and a file's before any other.
const (
	functionCost = 1e9
	moduleCost   = 1e14
	perMissing   = 30   // so that a plan with more arguments wins
	keyedShare   = 0.75 // less than a scan, but two of them, as for an OR, are more

	scannedRows   = 100
	keyedRows     = 10
	replacingRows = keyedRows - 1 // of two plans that cost the same, SQLite keeps the one with fewer rows
)

// The marks in a plan's text.
const (
	isMark        = "is"    // after the column of a key that is compared with IS
	replannedMark = "again" // before the serial number, if Shared.replanning was set
)

// Plan answers SQLite's planner, or returns false if an argument is not known yet.
func (t *Table) Plan(q Question) (Plan, bool) {
	asked := &t.shared.planner
	replaces := false
	if q.AllUsable {
		*asked = planner{first: q.Equalities, follows: asked.shape != "", withdrawn: asked.withdrawn}
	} else {
		replaces = asked.notice(t, q.Equalities)
	}
	p, possible := t.planArguments(q.Equalities)
	if takenForJoin := asked.compared && len(asked.lists) == 0; takenForJoin || !possible {
		t.mayLoopOverList[asked.shape] = true
	}
	if !possible {
		return p, false
	}

	used := q.Used
	if first, count := t.Arguments(); count > 0 {
		used = used&(1<<first-1) | used>>(first+count)<<first
	}
	t.plans++
	p.Text = fmt.Sprint(t.plans, p.Arguments, int64(used))
	if t.shared.replanning {
		p.Text = replannedMark + p.Text
	}
	for i, e := range q.Equalities {
		if !t.isKey(e) || slices.Contains(asked.lists, e.Term) {
			continue
		}
		p.Values = append(p.Values, i)
		p.Text += " " + strconv.Itoa(e.Column)
		if e.Is {
			p.Text += isMark
		}
	}
	keyed := len(p.Values) > p.Arguments
	switch {
	case replaces:
		p.Cost *= keyedShare
		p.Rows = replacingRows
	case keyed:
		p.Cost *= keyedShare
		p.Rows = keyedRows
	}
	if q.AllUsable {
		asked.shape = shapeOf(p.Text)
	} else if keyed && len(asked.lists) == 0 {
		t.mayLoopOverList[shapeOf(p.Text)] = true
	}
	return p, true
}

// planArguments returns the plan that has a function's arguments, and no keys.
func (t *Table) planArguments(equalities []Equality) (Plan, bool) {
	p := Plan{Cost: functionCost, Rows: scannedRows}
	if t.function == nil {
		p.Cost = moduleCost
	}
	first, count := t.Arguments()
	for argument := range count {
		gives := func(e Equality) bool { return e.Column == first+argument && !e.Is }
		i := slices.IndexFunc(equalities, func(e Equality) bool { return gives(e) && e.Usable })
		switch {
		case i < 0 && slices.ContainsFunc(equalities, gives):
			return p, false
		case i >= 0 && len(p.Values) == argument: // after a gap, a required argument is missing
			p.Values = append(p.Values, i)
		default:
			p.Cost *= perMissing
		}
	}
	p.Arguments = len(p.Values)
	return p, true
}

func (t *Table) isKey(e Equality) bool {
	firstArgument, _ := t.Arguments()
	if !e.Usable || e.List || e.Column >= firstArgument || e.Column == rowidColumn && t.function != nil {
		return false
	}
	switch strings.ToUpper(e.Collation) {
	case "BINARY", "NOCASE", "RTRIM":
		return true
	}
	return false
}

// plan is a Plan as its text tells it. That starts with a serial number, so it belongs to one scan in one statement.
type plan struct {
	text      string
	arguments int
	columns   []int // that are read, rising
	keys      []key
}

// key is a column by which a plan looks up rows.
type key struct {
	position    int // among the cells of a row
	numeric     bool
	matchesNull bool
}

// shapeOf returns the text of a plan without its serial number.
func shapeOf(text string) string {
	_, shape, _ := strings.Cut(text, " ")
	return shape
}

func (t *Table) parsePlan(text string) plan {
	const lastBit = 63
	fields := strings.Fields(shapeOf(text))
	numbers := make([]int64, len(fields))
	for i, field := range fields {
		numbers[i], _ = strconv.ParseInt(strings.TrimSuffix(field, isMark), 10, 64)
	}
	p := plan{text: strings.Clone(text), arguments: int(numbers[0])}
	used := numbers[1]
	keyColumns := numbers[2:]
	for column := range t.Columns {
		if used>>min(column, lastBit)&1 != 0 || slices.Contains(keyColumns, int64(column)) {
			p.columns = append(p.columns, column)
		}
	}
	for i, column := range keyColumns {
		k := key{position: len(p.columns), numeric: true, matchesNull: strings.HasSuffix(fields[2+i], isMark)}
		if column != rowidColumn {
			k.position = slices.Index(p.columns, int(column))
			k.numeric = hasNumericAffinity(t.Columns[column].SQLType)
		}
		p.keys = append(p.keys, k)
	}
	return p
}
