package inputs

import (
	"errors"
	"io"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// UserTable is a dtsx.Table.
type UserTable interface {
	Columns() []string
	Next(columns []int, cells []expr.Value) (row int64, err error)
	Close()
}

// fileTable is a UserTable whose rows are the records of a file, and which knows what is wrong with the last.
type fileTable interface {
	Misfit(cell int) *expr.Error
	Fault() string
}

// userRows is the wanted columns of a user's table.
type userRows struct {
	table     UserTable
	file      fileTable // or nil
	positions []int     // in the table, of the wanted columns that it has
	targets   []int     // among the wanted columns, of the same
	cells     []expr.Value
}

// readUserTable finds the wanted columns in a table. After an error the table is closed.
func readUserTable(table UserTable, wanted []external.Wanted, fitting func() string) (external.Table, error) {
	var names Directory[int]
	for i, name := range table.Columns() {
		names.Add(i, name)
	}
	rows := &userRows{table: table}
	rows.file, _ = table.(fileTable)
	for i, c := range wanted {
		switch found := names.match(c.Name); {
		case len(found) == 1:
			rows.positions = append(rows.positions, found[0])
			rows.targets = append(rows.targets, i)
		case len(found) > 1:
			table.Close()
			return nil, external.Errorf(expr.CodeInput, "Rename one with AS",
				"its table has more than one column named %s", quote(c.Name))
		case !c.Optional:
			table.Close()
			return nil, external.Errorf(expr.CodeInput,
				"This one would fit: "+fitting(), "its table has no column %s", quote(c.Name))
		}
	}
	rows.cells = make([]expr.Value, len(rows.positions))
	return rows, nil
}

func (u *userRows) Next(row *external.Row) error {
	isWhole := len(u.positions) == len(row.Cells)
	if isWhole {
		u.cells = row.Cells
	}
	number, err := u.table.Next(u.positions, u.cells)
	if err != nil {
		if errors.Is(err, io.EOF) {
			return io.EOF
		}
		return external.Fatal{Err: err}
	}
	row.Number = number
	if !isWhole {
		for i, target := range u.targets {
			row.Cells[target] = u.cells[i]
		}
	}
	if u.file == nil {
		return nil
	}
	row.Misfits = nil
	for i, target := range u.targets {
		misfit := u.file.Misfit(i)
		if misfit == nil {
			continue
		}
		if row.Misfits == nil {
			row.Misfits = make([]*expr.Error, len(row.Cells))
		}
		row.Misfits[target] = misfit
	}
	row.Fault = u.file.Fault()
	return nil
}

func (*userRows) IsFiltered() bool { return false }

func (u *userRows) Close() { u.table.Close() }

// createTable returns the statement that makes a table with some columns. Of those that share a name, the first counts.
func createTable(name string, columns []external.Wanted) string {
	var list []string
	seen := map[string]bool{}
	for _, c := range columns {
		if key := strings.ToLower(c.Name); !seen[key] {
			seen[key] = true
			list = append(list, sqltext.QuoteName(c.Name)+" "+typebridge.SQLType(expr.Type(variant.Hide(c.Type))))
		}
	}
	if list == nil {
		list = []string{"unused"}
	}
	return "CREATE TABLE " + sqltext.QuoteName(name) + "(" + strings.Join(list, ", ") + ")"
}
