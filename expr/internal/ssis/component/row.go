package component

import (
	"encoding/binary"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/eval"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// Row is the one row of a flow. The text of its values lasts until the next call of a Producer's Give.
type Row struct {
	eval.Frame

	origin    origin
	providers []provider
	width     int // how many slots have been given out
}

// origin is the row of a source that a row stems from. It is zero for a row that stems from several.
type origin struct {
	provider int // the position in Row.providers, from 1
	number   int64
}

// provider is a source with one of its files, or with a table.
type provider struct {
	source *model.Component
	file   string // "" for a table
	unit   string // what the numbers of its rows count
}

// Start makes the slots, once every component has been built.
func (r *Row) Start(env *Environment) { r.Reset(max(r.width, 1), dt.MaxValueSize, &env.Now) }

func (r *Row) newSlot() int {
	r.width++
	return r.width - 1
}

func (r *Row) addProvider(p provider) int {
	r.providers = append(r.providers, p)
	return len(r.providers)
}

// AppendValues is Export for several columns.
func (r *Row) AppendValues(values []expr.Value, columns []*Column) []expr.Value {
	first := len(values)
	values = slices.Grow(values, len(columns))[:first+len(columns)]
	added, slots := values[first:], r.Slots
	for i, c := range columns {
		added[i] = expr.Value(variant.Export(&r.Arena, slots[c.slot], c.tag))
	}
	return values
}

// Export returns the value of a column, which borrows from the row.
func (r *Row) Export(c *Column) expr.Value {
	return expr.Value(variant.Export(&r.Arena, r.Slots[c.slot], c.tag))
}

func (r *Row) setNull(columns []*Column) {
	for _, c := range columns {
		r.Slots[c.slot] = dt.NullValue()
	}
}

// text returns UTF-8 as a value.
func (r *Row) text(utf8 string) dt.Value {
	return dt.WideValue(r.Arena.Keep(wstr.AppendEncoded(r.Arena.Small(), utf8)))
}

func (o origin) append(dst []byte) []byte {
	return binary.AppendVarint(appendCount(dst, o.provider), o.number)
}

func cutOrigin(data []byte) (origin, []byte) {
	provider, data := cutCount(data)
	number, size := binary.Varint(data)
	return origin{provider, number}, data[size:]
}
