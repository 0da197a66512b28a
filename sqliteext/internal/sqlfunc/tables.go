package sqlfunc

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/filetable"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/validate"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/vtab"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Tables lists the table functions.
var Tables = [...]vtab.Function{
	{Name: "ssis_inputs", Columns: []string{"name", "kind"}, Arguments: []string{"expr"}, Required: 1, Open: openInputs},
	{Name: "ssis_functions", Columns: []string{"name", "signature", "description", "example"}, Open: openFunctions},
	{Name: "ssis_validate", Columns: validate.Columns, Arguments: []string{"source", "rules", "settings"}, Required: 2, DirectOnly: true, Open: validate.Open},
	{Name: "ssis_package", Columns: packageColumns, Arguments: []string{"dtsx", "project_params"}, Required: 1, Open: openPackage},
	{Name: "ssis_sniff", Columns: filetable.SniffColumns, Arguments: []string{"path"}, Required: 1, DirectOnly: true, Open: openSniff},
}

// Modules lists what CREATE VIRTUAL TABLE can use.
var Modules = []vtab.Module{
	{Name: "ssis_file", Example: filetable.Example, Create: filetable.Create},
}

// list is a Cursor over items that are all known at the start.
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

// texts returns a TEXT for each string, and NULL for an empty one.
func texts(values ...string) []typebridge.Cell {
	cells := make([]typebridge.Cell, len(values))
	for i, s := range values {
		if s != "" {
			cells[i] = typebridge.TextCell(s)
		}
	}
	return cells
}

func openInputs(_ host.Database, args []typebridge.Cell, _ uint32) (host.Cursor, error) {
	cursor := &list[expr.Input]{row: func(in expr.Input) []typebridge.Cell { return texts(in.Name, string(in.Kind)) }}
	if args[0].Class() == typebridge.Null {
		return cursor, nil
	}
	var err error
	cursor.items, err = expr.Inputs(sourceOf(args[0]))
	return cursor, err
}

func openFunctions(host.Database, []typebridge.Cell, uint32) (host.Cursor, error) {
	return &list[expr.Function]{expr.Functions(), func(f expr.Function) []typebridge.Cell {
		return texts(f.Name, f.Signature, f.Description, f.Example)
	}}, nil
}

func openSniff(db host.Database, args []typebridge.Cell, _ uint32) (host.Cursor, error) {
	row, err := filetable.Sniff(db, args[0])
	return &list[[]typebridge.Cell]{[][]typebridge.Cell{row}, slices.Clone[[]typebridge.Cell]}, err
}
