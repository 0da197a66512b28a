// Package filetable implements ssis_file and ssis_sniff, over package flatfile.
package filetable

import (
	"cmp"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/source"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Example shows the arguments of ssis_file.
const Example = "'orders.csv', Qty INT, Price MONEY"

// table is a host.Table. Its columns are those of the file, and then the fault.
type table struct {
	path    string
	file    *flatfile.File
	files   *stoppable
	columns []host.Column
	scans   int // that are running
}

// Create finds the layout of a file.
func Create(db host.Database, args []string) (host.Table, error) {
	a, err := parseArguments(args)
	if err != nil {
		return nil, err
	}
	t := &table{path: a.path}
	t.files, err = newStoppable(db)
	if err != nil {
		return nil, err
	}
	err = t.files.run(db, func() (err error) {
		t.file, err = flatfile.Open(t.files, a.path, a.options)
		return err
	})
	if err != nil {
		return nil, err
	}
	textType := typebridge.SQLType(expr.Type{})
	for _, c := range t.file.Columns() {
		column := host.Column{Name: c.Name, SQLType: textType}
		if c.Declaration >= 0 {
			column.SQLType = cmp.Or(a.sqlTypes[c.Declaration], textType)
		}
		if strings.EqualFold(c.Name, source.FaultColumn) { // as any repeated name
			column.Name += "_2"
		}
		t.columns = append(t.columns, column)
	}
	t.columns = append(t.columns, host.Column{Name: source.FaultColumn, SQLType: textType, Hidden: true})
	return t, nil
}

func (t *table) Columns() []host.Column { return t.columns }
