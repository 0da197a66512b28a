package vtab

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Rowid stands for the rowid among the numbers of columns.
const Rowid = -1

// Equality is a condition of a query that a column equals some value.
type Equality struct {
	Column int
	Usable bool // false if the value comes from a table that the join would scan later
	Binary bool // whether text is compared byte by byte
	// List is whether it is, or may be, an IN. SQLite would scan once for each of its values, and so change the order of rows.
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
)

// Plan answers SQLite's planner, or returns false if an argument is not known yet.
// used has a bit for each column that is read, and its last bit stands for all further ones too.
func (t *Table) Plan(equalities []Equality, used uint64) (Plan, bool) {
	p := Plan{Cost: functionCost, Rows: 100}
	if t.function == nil {
		p.Cost = moduleCost
	}
	first, count := t.Arguments()
	if count > 0 {
		used = used&(1<<first-1) | used>>(first+count)<<first
	}
	for argument := range count {
		gives := func(e Equality) bool { return e.Column == first+argument }
		switch i := slices.IndexFunc(equalities, func(e Equality) bool { return gives(e) && e.Usable }); {
		case i < 0 && slices.ContainsFunc(equalities, gives):
			return p, false
		case i >= 0 && len(p.Values) == argument: // after a gap, a required argument is missing
			p.Values = append(p.Values, i)
		default:
			p.Cost *= perMissing
		}
	}
	p.Arguments = len(p.Values)
	t.plans++
	p.Text = fmt.Sprint(t.plans, p.Arguments, int64(used))
	for i, e := range equalities {
		if t.isKey(e) {
			p.Values, p.Text = append(p.Values, i), fmt.Sprint(p.Text, " ", e.Column)
		}
	}
	if len(p.Values) > p.Arguments {
		p.Cost, p.Rows = p.Cost*keyedShare, 10
	}
	return p, true
}

func (t *Table) isKey(e Equality) bool {
	switch firstArgument, _ := t.Arguments(); {
	case !e.Usable || !e.Binary || e.List || e.Column >= firstArgument:
		return false
	case e.Column == Rowid:
		return t.function == nil
	}
	return !e.MaybeList || t.Columns[e.Column].Name == "row" // the values of an IN rise, as these do
}

// plan is a Plan as its text tells it. That starts with a serial number, so it belongs to one place in one statement.
type plan struct {
	text      string
	arguments int
	columns   []int // that are read, rising
	keys      []int // where each is among the cells of a row
}

func (t *Table) parsePlan(text string) plan {
	var numbers []int64
	for field := range strings.FieldsSeq(text) {
		n, _ := strconv.ParseInt(field, 10, 64)
		numbers = append(numbers, n)
	}
	p, used, keys := plan{text: strings.Clone(text), arguments: int(numbers[1])}, numbers[2], numbers[3:]
	for column := range t.Columns {
		if used>>min(column, 63)&1 != 0 || slices.Contains(keys, int64(column)) {
			p.columns = append(p.columns, column)
		}
	}
	for _, key := range keys {
		place := len(p.columns)
		if key != Rowid {
			place = slices.Index(p.columns, int(key))
		}
		p.keys = append(p.keys, place)
	}
	return p
}
