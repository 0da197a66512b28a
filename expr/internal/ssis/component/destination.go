package component

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

var (
	unicodeMismatch  = diag.Number{Value: 0xC02020F6, Name: "DTS_E_UNICODENONUNICODEMISMATCH"}
	codePageMismatch = diag.Number{Value: 0xC02020F4, Name: "DTS_E_MULTIPLECODEPAGES"}
	accessorFailure  = diag.Number{Value: 0xC0202025, Name: "DTS_E_CANNOTCREATEACCESSOR"}
)

// destination fits each mapped value to its column of the table. That is all it does in a run that writes nothing.
type destination struct {
	filler
	from, to []*Column
	isFast   bool
}

func newDestination(c *Context) (Component, error) {
	d := &destination{filler: filler{Context: c, out: c.Main()}, isFast: c.Saved.UsesFastLoad()}
	for i, saved := range mappedColumns(c.Saved.Inputs[0]) {
		from, err := c.read(0, saved.Lineage)
		if err != nil {
			return nil, err
		}
		to := &model.Column{Lineage: strconv.Itoa(i), Name: from.Name, Type: savedType(saved.External, from)}
		if saved.External != nil {
			to.Name = saved.External.Name
		}
		if err := CheckMapping(c.Saved, from.Name, from.Type, to.Type); err != nil {
			return nil, err
		}
		d.from = append(d.from, from)
		d.to = append(d.to, c.addColumn(d.out, to))
	}
	if c.Env.TableWriter != nil {
		return newTableDestination(d), nil
	}
	d.planFitting()
	return d, nil
}

// mappedColumns returns the columns that a destination takes, in the order of its external columns.
func mappedColumns(input *model.Port) []*model.Column {
	if len(input.External) == 0 {
		return input.Columns
	}
	position := make(map[*model.Column]int, len(input.External))
	for i, c := range input.External {
		position[c] = i
	}
	mapped := slices.DeleteFunc(slices.Clone(input.Columns), func(c *model.Column) bool { return c.External == nil })
	slices.SortStableFunc(mapped, func(a, b *model.Column) int {
		return cmp.Compare(position[a.External], position[b.External])
	})
	return mapped
}

// savedType returns the type that the package has for the column of a table, or else that of the column mapped to it.
func savedType(behind *model.Column, from *Column) dt.Type {
	if behind == nil || behind.Type.Kind == dt.Null {
		return from.Type
	}
	return behind.TableType()
}

// CheckMapping returns an error if SSIS refuses to map a column of one type to a destination's column of another.
// Only the destinations that use OLE DB do.
func CheckMapping(destination *model.Component, column string, from, to dt.Type) error {
	usesOLEDB := destination.IsOLEDBDestination() || destination.Title == "Excel Destination"
	if !usesOLEDB || !from.Kind.HoldsText() || !to.Kind.HoldsText() {
		return nil
	}
	var number diag.Number
	var reason string
	switch {
	case isUnicode(from) != isUnicode(to):
		number = unicodeMismatch
		reason = "it does not convert between Unicode and non-Unicode text"
	case !isUnicode(from) && from.CodePage != to.CodePage:
		number = codePageMismatch
		reason = "they have two code pages"
	case from.Kind == dt.Text && to.Kind == dt.Str && to.Length != dt.Open:
		number = accessorFailure
		reason = "it cannot bind a DT_TEXT to a varchar(n), however short the values are"
	default:
		return nil
	}
	err := newError(expr.CodeType, "Convert the column first, with a Data Conversion",
		"SSIS would load no row, as the column %s, a %s, is mapped to a %s, and %s", quote(column), from, to, reason)
	err.SSISName, err.SSISNumber = number.Name, number.Value
	return err
}

func isUnicode(t dt.Type) bool { return t.Kind == dt.WStr || t.Kind == dt.NText }

func (d *destination) planFitting() {
	for i, from := range d.from {
		to := d.to[i]
		step := d.fitting(from, to, d.Saved.Inputs[0].Dispositions)
		if d.isFast && from.Type.Kind.HoldsText() && to.Type.Kind.IsString() {
			step.OnTruncation = model.Ignore
			step.advise = d.cutByFastLoad(to)
		}
		d.assignments = append(d.assignments, step)
	}
}

// fitting returns the step that hands a column to the database, as a column of a table or as a parameter.
func (c *Context) fitting(from, to *Column, on model.Dispositions) assignment {
	step := c.assignment(from, to, on, byStatus(inducedFailure, destinationStatus))
	if from.Type.Kind.HoldsText() { // the provider reads the text, and knows nothing of the package's locale
		step.convert = c.converter(from.Type, to.Type, locale.DefaultID)
	}
	// A failure has the name of the table's column, but the ErrorColumn of the input's.
	step.column = &Column{Column: &model.Column{Name: to.Name, Lineage: from.Lineage}, slot: from.slot}
	return step
}

func (d *destination) cutByFastLoad(to *Column) func(*diag.Error, dt.Value) *diag.Error {
	hasWarned := false
	return func(err *diag.Error, _ dt.Value) *diag.Error {
		if err.Code != diag.Truncation {
			return forColumn(err)
		}
		if !hasWarned {
			hasWarned = true
			d.Warn("fast load cuts the strings that are too long for %s, and SSIS loses that data without a word",
				quote(to.Name))
		}
		err.Message += "; fast load cuts it, and SSIS loses the data without a word"
		return forColumn(err)
	}
}
