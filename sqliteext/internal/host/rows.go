package host

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// List returns a Cursor over items that are all known at the start.
func List[T any](items []T, row func(T) []typebridge.Cell) Cursor { return &list[T]{items, row} }

type list[T any] struct {
	items []T
	row   func(T) []typebridge.Cell
}

func (l *list[T]) Next(cells []typebridge.Cell) ([]typebridge.Cell, error) {
	const batch = 64
	n := min(len(l.items), batch)
	for _, item := range l.items[:n] {
		cells = append(cells, l.row(item)...)
	}
	l.items = l.items[n:]
	return cells, nil
}

func (*list[T]) Close() {}

// Texts returns a TEXT for each string, and NULL for an empty one.
func Texts(values ...string) []typebridge.Cell {
	cells := make([]typebridge.Cell, len(values))
	for i, s := range values {
		if s != "" {
			cells[i] = typebridge.TextCell(s)
		}
	}
	return cells
}

// CellOf returns what ssis_eval would give for a value, or the text of a number too long for that.
func CellOf(encoder *typebridge.Encoder, v expr.Value) typebridge.Cell {
	if cell, err := encoder.Result(v); err == nil {
		return cell
	}
	return encoder.Text(v)
}
