package filetable

import (
	"bytes"
	"errors"
	"math"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// batch is some records, and the cells that a query reads of them. Text borrows the records' memory.
type batch struct {
	records flatfile.Batch
	cells   []typebridge.Cell
	misfits []host.Misfit
	broken  []int  // the rows that have a fault, if the converter lists them
	text    []byte // of dates and the like
}

// realDigits is how many digits a REAL always gives back.
const realDigits = 15

// converter makes cells of some columns.
type converter struct {
	columns     []wanted
	values      flatfile.Converter
	encoder     typebridge.Encoder
	listsFaults bool
}

type wanted struct {
	column  int
	isFault bool
	isText  bool // whether a cell is its text, fit or not
	isTime  bool
	exact   float64 // for a decimal, the size below which it has at most realDigits
}

func newConverter(all []flatfile.Column, columns []int) *converter {
	c := &converter{columns: make([]wanted, len(columns))}
	for i, column := range columns {
		w := wanted{column: column, isFault: column == len(all)}
		if !w.isFault {
			t := all[column].Type
			w.isText = t == expr.Type{} || t.Kind() == expr.KindText
			w.isTime = t.Kind() == expr.KindTime
			w.exact = math.Pow10(realDigits - t.Scale())
		}
		c.columns[i] = w
	}
	return c
}

func (c *converter) fill(b *batch) {
	size := b.records.Len() * (len(c.columns) + 1)
	b.cells = slices.Grow(b.cells[:0], size)[:size]
	b.misfits = b.misfits[:0]
	b.broken = b.broken[:0]
	b.text = b.text[:0]
	for row := 0; c.listsFaults && row < b.records.Len(); row++ {
		if b.records.Fault(row) != "" {
			b.broken = append(b.broken, row)
		}
	}
	at := 0
	for row := range b.records.Len() {
		for i := range c.columns {
			switch w := &c.columns[i]; {
			case w.isText:
				b.cells[at] = textOrNull(b.records.Cell(row, w.column))
			case w.isFault:
				fault := b.records.Fault(row)
				b.cells[at] = textOrNull(fault, fault != "")
			default:
				b.cells[at] = c.typed(b, row, w, at)
			}
			at++
		}
		b.cells[at] = typebridge.IntegerCell(int64(b.records.Line(row)))
		at++
	}
}

func textOrNull(text string, present bool) typebridge.Cell {
	if present {
		return typebridge.TextCell(text)
	}
	return typebridge.Cell{}
}

// typed returns the cell of a declared column, which will be at the given index in the batch.
func (c *converter) typed(b *batch, row int, w *wanted, at int) typebridge.Cell {
	if w.isTime {
		if text, ok := b.records.Spelled(row, w.column); ok {
			return typebridge.TextCell(text)
		}
	}
	v, err := c.values.Value(&b.records, row, w.column)
	if err != nil {
		misfit, _ := errors.AsType[*expr.Error](err)
		b.misfits = append(b.misfits, host.Misfit{Cell: at, Err: misfit})
		return textOrNull(b.records.Cell(row, w.column))
	}
	if kind := v.Kind(); kind == expr.KindTime || kind == expr.KindGUID {
		return b.spell(v)
	}
	cell, err := c.encoder.Result(v)
	if err == nil && (v.Kind() != expr.KindDecimal || cell.Class() != typebridge.Real || math.Abs(cell.Real()) < w.exact) {
		return cell
	}
	start := len(b.text)
	text := b.spell(v) // not as the file has it, which only the file's locale can read
	digits := bytes.Trim(b.text[start:], "-0.")
	if err == nil && len(digits)-bytes.Count(digits, []byte(".")) <= realDigits {
		return cell
	}
	return text
}

// spell returns v as text that lasts as long as the batch's cells. If b.text moves, earlier cells keep the old memory.
func (b *batch) spell(v expr.Value) typebridge.Cell {
	start := len(b.text)
	b.text = v.Append(b.text)
	return typebridge.TextCell(typebridge.BlobCell(b.text[start:]).Data())
}
