package validate

import (
	"slices"
	"strings"
	"unicode"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/source"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// none stands for a column or a cell that there is not.
const none = -1

// offer is something that rules can refer to: a column of the source, or a value from the settings.
type offer struct {
	expr.Input
	column int             // in the source
	cell   int             // in a scanned row, once a rule reads it
	value  typebridge.Cell // if it is no column
}

func (o *offer) cellIn(row []typebridge.Cell) typebridge.Cell {
	if o.column == none {
		return o.value
	}
	return row[o.cell]
}

var clocks = []string{"GETDATE()", "GETUTCDATE()"}

// isSetting reports whether o changes how every rule runs.
func (o *offer) isSetting() bool {
	return keyOf(o.Input) == key{expr.Variable, "localeid"} || isClock(o.Name)
}

func isClock(name string) bool {
	return slices.ContainsFunc(clocks, func(clock string) bool { return strings.EqualFold(strings.TrimSpace(name), clock) })
}

// key is what is the same in all the names that one reference could mean.
type key struct {
	kind expr.InputKind
	text string
}

func keyOf(in expr.Input) key {
	text := in.Name
	if in.Kind == expr.Variable {
		text = text[max(strings.LastIndexByte(text, ':'), 0)+1:]
	}
	isPadding := func(r rune) bool { return r == '[' || r == ']' || unicode.IsSpace(r) }
	return key{in.Kind, strings.ToLower(strings.TrimFunc(text, isPadding))}
}

// offers is all that rules can refer to.
type offers struct {
	all      []*offer
	byKey    map[key][]int // positions in all
	settings []int
}

func (o *offers) add(in expr.Input, column int, value typebridge.Cell) {
	added := &offer{in, column, none, value}
	if added.isSetting() {
		o.settings = append(o.settings, len(o.all))
	}
	o.byKey[keyOf(in)] = append(o.byKey[keyOf(in)], len(o.all))
	o.all = append(o.all, added)
}

// offerColumns gives each column its declared type. One in the name wins over the SQL type, and hides plain columns of that name.
func offerColumns(from *source.Source) (*offers, error) {
	columns := slices.DeleteFunc(slices.Clone(from.Columns), func(c host.Column) bool { return c.Hidden })
	for _, name := range from.MaybeRepeated { // these are never read: they only make a name ambiguous
		columns = append(columns, host.Column{Name: name})
	}
	inputs := make([]expr.Input, len(columns))
	declared := map[key]bool{}
	for i, column := range columns {
		in, err := parseColumn(column.Name)
		if err != nil {
			return nil, err
		}
		inputs[i] = in
		if inputs[i].Type != (expr.Type{}) {
			declared[hidingKey(inputs[i])] = true
		}
	}
	o := &offers{byKey: map[key][]int{}}
	for i, in := range inputs {
		if in.Type == (expr.Type{}) {
			if declared[hidingKey(in)] {
				continue
			}
			in.Type = typebridge.Declared(columns[i].SQLType)
		}
		o.add(in, i, typebridge.Cell{})
	}
	return o, nil
}

func hidingKey(in expr.Input) key {
	if in.Kind == expr.Column {
		return keyOf(in)
	}
	return key{in.Kind, in.Name}
}

// parseColumn reads the name of a column. As an argument's, one that ends in () could only pin the clock.
// Here that is so only if it looks like an attempt to.
func parseColumn(name string) (expr.Input, error) {
	in, err := expr.ParseInput(name)
	switch text := strings.TrimSpace(in.Name); {
	case !strings.HasSuffix(text, "()"):
	case !strings.HasPrefix(strings.ToUpper(text), "GET") || phrase.Nearest(text, clocks) == "":
		in.Name = "[" + in.Name + "]"
	case err == nil:
		_, err = expr.Compile("1", name)
	}
	return in, err
}

// meantBy returns the offers that any of these references could mean, and the settings, in their order.
func (o *offers) meantBy(inputs []expr.Input) []*offer {
	positions := slices.Clone(o.settings)
	for _, in := range inputs {
		positions = append(positions, o.byKey[keyOf(in)]...)
	}
	slices.Sort(positions)
	var meant []*offer
	for _, position := range slices.Compact(positions) {
		meant = append(meant, o.all[position])
	}
	return meant
}

// scanned gives a cell to each column that a rule reads, and returns those columns.
func scanned(rules []*rule) (columns []int) {
	for _, r := range rules {
		for _, in := range r.reads {
			if in.column != none && in.cell == none {
				in.cell = len(columns)
				columns = append(columns, in.column)
			}
		}
	}
	return columns
}
