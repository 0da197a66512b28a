package flow

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// tableColumn is a column that a component needs of a table.
type tableColumn struct {
	name     string
	typ      dt.Type
	optional bool
}

// tableReader reads a table by the rules of the type bridge.
type tableReader struct {
	*node
	table     Table
	wanted    []tableColumn
	positions []int // in the table, of those that it has
	cellOf    []int // for each wanted column, or absent
	cells     []expr.Value
	readers   []*variant.Reader
	row       int64
	flaws     flawedTable // or nil
}

// flawedTable is a Table that knows of cells which must not be read as they stand.
type flawedTable interface{ Flaw(cell int) *expr.Error }

const absent = -1

// hasStandIn reports whether the user has put a table in the place of a component that is no table's source anyway.
func (n *node) hasStandIn() bool {
	if n.Kind == model.Source || isDestination(n.Component) || readsReference(n.Component) {
		return false
	}
	given := func(o *output) bool { return n.run.tableOf[tableKey{n.Component, o.Port}] != nil }
	if n.run.tableOf[tableKey{component: n.Component}] != nil || slices.ContainsFunc(n.outputs, given) {
		return true
	}
	if find := n.run.settings.FindTable; n.Kind == model.Transformation && find != nil {
		table, err := find(n.Name)
		if n.run.abort(err); table != nil {
			table.Close()
			return true
		}
	}
	return false
}

// findTable returns the table for an output of n, or for its reference, or nil.
func (n *node) findTable(o *output, isOnly bool) (Table, error) {
	given, names := n.run.tableOf[tableKey{n.Component, o.Port}], []string{n.Name + "." + o.Name, o.Name}
	if isOnly {
		if given == nil {
			given = n.run.tableOf[tableKey{component: n.Component}]
		}
		names = []string{n.Name, n.TableName(), strings.TrimSuffix(n.TableName(), "$")} // a worksheet's name ends so
	}
	if given != nil {
		return given()
	}
	for _, name := range slices.Compact(names) {
		if find := n.run.settings.FindTable; find != nil && name != "" {
			if table, err := find(name); table != nil || err != nil {
				return table, err
			}
		}
	}
	return nil, nil
}

// openTable returns a reader of the wanted columns. If it is nil, n cannot run.
func (n *node) openTable(o *output, isOnly bool, wanted []tableColumn) *tableReader {
	key, name := n.Name, cmp.Or(n.TableName(), n.Name)
	if !isOnly {
		key, name = n.Name+"."+o.Name, n.Name+"."+o.Name
	}
	fitting := createTable(name, wanted)
	table, err := n.findTable(o, isOnly)
	if n.run.abort(err); table == nil {
		missing := "there is no table for it"
		if n.run.tableOf[tableKey{component: n.Component}] != nil {
			missing = "the table that the settings give for it does not exist"
		}
		n.refuse(newError(expr.CodeInput, fmt.Sprintf(`Name one in the settings, as in {"tables": {%q: "table"}}, or make one: %s`, key, fitting), "%s", missing))
		return nil
	}
	n.run.closers = append(n.run.closers, table.Close)

	t := &tableReader{node: n, table: table, wanted: wanted}
	t.flaws, _ = table.(flawedTable)
	var names directory[int]
	for i, name := range table.Columns() {
		names.add(i, name)
	}
	for _, c := range wanted {
		switch found := names.match(c.name); {
		case len(found) == 1:
			t.cellOf, t.positions = append(t.cellOf, len(t.positions)), append(t.positions, found[0])
		case len(found) > 1:
			n.refuse(newError(expr.CodeInput, "Rename one with AS", "its table has more than one column named %s", quote(c.name)))
			return nil
		case c.optional:
			t.cellOf = append(t.cellOf, absent)
		default:
			n.refuse(newError(expr.CodeInput, "This one would fit: "+fitting, "its table has no column %s", quote(c.name)))
			return nil
		}
		t.readers = append(t.readers, variant.NewReader(c.typ, locale.Default()))
	}
	t.cells = make([]expr.Value, len(t.positions))
	return t
}

func createTable(name string, columns []tableColumn) string {
	quoted := func(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }
	var list []string
	seen := map[string]bool{}
	for _, c := range columns {
		if key := strings.ToLower(c.name); !seen[key] {
			seen[key], list = true, append(list, quoted(c.name)+" "+sqlType(c.typ))
		}
	}
	if list == nil {
		list = []string{"unused"}
	}
	return "CREATE TABLE " + quoted(name) + "(" + strings.Join(list, ", ") + ")"
}

// next moves to the next row, and reports whether there is one.
func (t *tableReader) next() bool {
	var err error
	if t.row, err = t.table.Next(t.positions, t.cells); err != nil && !errors.Is(err, io.EOF) {
		t.run.abort(err)
	}
	return err == nil
}

// value reads a wanted column of the current row.
func (t *tableReader) value(i int) (dt.Value, *diag.Error) {
	if t.cellOf[i] == absent {
		return dt.NullValue(), nil
	}
	if t.flaws != nil {
		if flaw := t.flaws.Flaw(t.cellOf[i]); flaw != nil {
			return dt.NullValue(), diag.New(diag.Conversion, diag.None, "%s", flaw.Message)
		}
	}
	return t.readers[i].Read(&t.run.frame.Arena, (*variant.Value)(&t.cells[t.cellOf[i]]))
}

// shown returns a wanted column of the current row as the table has it.
func (t *tableReader) shown(i int) Cell { return Cell{t.wanted[i].name, t.cells[t.cellOf[i]]} }

// reference is a table that rows are looked up in. Each of its columns has a slot of its own, for the row that is being read or has been found.
type reference struct {
	node    *node
	columns []*column
}

// column adds a column of the table, unless it has it with that type.
func (r *reference) column(name string, t dt.Type) *column {
	for _, c := range r.columns {
		if c.Name == name && c.Type == t {
			return c
		}
	}
	r.node.run.slots++
	r.columns = append(r.columns, &column{Column: &model.Column{Name: name, Type: t}, slot: r.node.run.slots - 1})
	return r.columns[len(r.columns)-1]
}

// match adds a column to a key of the row, and the table's column of that name and saved type to a key that must equal it.
func (r *reference) match(key, theirKey *keyMaker, ours *column, name string, saved dt.Type) {
	if saved.Kind == dt.Null || !areComparable(saved, ours.Type) {
		saved = ours.Type
	}
	theirs := r.column(name, unbounded(saved))
	key.addExactBeside(ours, theirs.Type)
	theirKey.addExactBeside(theirs, ours.Type)
}

// load puts each row of the table into the slots, and calls visit. A cell that does not fit keeps the component from running.
func (r *reference) load(visit func(row int64)) {
	n, wanted := r.node, make([]tableColumn, len(r.columns))
	for i, c := range r.columns {
		wanted[i] = tableColumn{name: c.Name, typ: c.Type}
	}
	t, f := n.openTable(n.main(), true, wanted), &n.run.frame
	for t != nil && n.err == nil && !n.run.stopped() && t.next() {
		f.Arena.Reset()
		for i, c := range r.columns {
			var err *diag.Error
			if f.Slots[c.slot], err = t.value(i); err != nil {
				n.refuse(newError(expr.CodeInput, "Correct the table", "row %d of its table, column %s: %s", t.row, c.Name, err.Message))
				return
			}
		}
		visit(t.row)
	}
}
