package component

import (
	"errors"
	"io"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
)

// tableReader reads a user's table by the rules of the type bridge, and one of a database as its provider would.
type tableReader struct {
	external.Table
	wanted  []external.Wanted
	readers []cellConverter
	types   []dt.Type      // of a TypedTable, or nil
	casts   []convert.Func // from those
	row     external.Row
	arena   *dt.Arena
}

// cellConverter brings the cells of one column to its type. They mostly have one type, so it keeps the last conversion.
type cellConverter struct {
	to      dt.Type
	from    *variant.Tag
	convert convert.Func
	plain   *variant.Reader // for the types of the type bridge, of which one column may have several
}

func (c *cellConverter) read(arena *dt.Arena, cell *variant.Value) (dt.Value, *diag.Error) {
	tag := cell.Tag()
	switch {
	case tag == nil:
		return dt.NullValue(), nil
	case tag.IsPlain:
		if c.plain == nil {
			c.plain = variant.NewReader(c.to, locale.Default())
		}
		return c.plain.Read(arena, cell)
	case c.from == nil || c.from.Type != tag.Type:
		c.from = tag
		c.convert = convert.Read(tag.Type, c.to, locale.Default())
	}
	if c.convert == nil {
		return cell.Raw(), nil
	}
	return c.convert(arena, cell.Raw())
}

// openTable returns a reader of the table for a request. Where there is none, a cache or a workbook may serve.
func (c *Context) openTable(request external.Request) (*tableReader, error) {
	table, err := c.Env.Tables.Open(request)
	if missing, ok := errors.AsType[external.Missing](err); ok {
		switch {
		case ReadsCache(c.Saved):
			table, err = c.openCache(request, missing.Err)
		case c.readsWorkbook():
			table, err = c.openWorkbook(request, missing.Err)
		}
	}
	if err != nil {
		return nil, err
	}
	t := &tableReader{Table: table, wanted: request.Columns, arena: &c.Row.Arena}
	if typed, ok := table.(external.TypedTable); ok {
		t.types = typed.Types()
		t.row.Values = make([]dt.Value, len(t.wanted))
		for i, wanted := range t.wanted {
			t.casts = append(t.casts, c.converter(t.types[i], wanted.Type, locale.DefaultID))
		}
		return t, nil
	}
	t.row.Cells = make([]expr.Value, len(t.wanted))
	for _, wanted := range t.wanted {
		t.readers = append(t.readers, cellConverter{to: wanted.Type})
	}
	return t, nil
}

// next moves to the next row, and reports whether there is one.
func (t *tableReader) next() (bool, error) {
	err := t.Next(&t.row)
	if err != nil && errors.Is(err, io.EOF) {
		return false, nil
	}
	return err == nil, err
}

// value reads a wanted column of the current row.
func (t *tableReader) value(i int) (dt.Value, *diag.Error) {
	if t.types != nil {
		v := t.row.Values[i]
		if t.casts[i] == nil || v.IsNull() {
			return v, nil
		}
		return t.casts[i](t.arena, v)
	}
	if t.row.Misfits != nil && t.row.Misfits[i] != nil {
		return dt.NullValue(), diag.New(diag.Conversion, diag.None, "%s", t.row.Misfits[i].Message)
	}
	reader := &t.readers[i]
	cell := (*variant.Value)(&t.row.Cells[i])
	if tag := cell.Tag(); reader.plain != nil && tag != nil && tag.IsPlain { // the usual case saves a call
		return reader.plain.Read(t.arena, cell)
	}
	return reader.read(t.arena, cell)
}

// shown returns a wanted column of the current row as the table has it.
func (t *tableReader) shown(i int) Cell {
	if t.types == nil {
		return Cell{t.wanted[i].Name, t.row.Cells[i]}
	}
	return Cell{t.wanted[i].Name, expr.Value(variant.Export(t.arena, t.row.Values[i], variant.NewTag(t.types[i])))}
}
