package flowtable

import (
	"slices"
	"strings"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/settings"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Example shows the arguments of ssis_flow.
const Example = "'Load.dtsx', 'Component'"

// flowTable is a table of ssis_flow. Each scan opens the package anew, so it sees the files as they are then.
type flowTable struct {
	path, component string
	settings        settings.Settings
	columns         []host.Column
}

// Create makes a table of ssis_flow. It reads the package, but no data.
func Create(db host.Database, args []string) (host.Table, error) {
	if len(args) < 2 || len(args) > 3 {
		return nil, host.Usage("Write ssis_flow("+Example+"), and any settings as one more string",
			"it takes 2 or 3 arguments, not %d", len(args))
	}
	t := &flowTable{path: sqltext.Unquote(args[0]), component: sqltext.Unquote(args[1])}
	var err error
	if len(args) > 2 {
		if sqltext.Unquote(args[2]) == args[2] && strings.Contains(args[2], "(") {
			return nil, host.Usage(`Write the JSON out in single quotes, as in '{"keep_going": true}'`,
				"SQLite does not evaluate the arguments of CREATE VIRTUAL TABLE, so the settings cannot be a call")
		}
		t.settings, err = settings.Parse(typebridge.TextCell(sqltext.Unquote(args[2])),
			slices.Concat(keys, []string{"output", "keep_going"})...)
		if err != nil {
			return nil, err
		}
	}
	_, t.columns, err = t.open(db)
	if err != nil {
		return nil, err
	}
	return t, nil
}

func (t *flowTable) open(db host.Database) (*dtsx.Output, []host.Column, error) {
	p, err := openPackage(db, t.path, t.settings)
	if err != nil {
		return nil, nil, err
	}
	output, err := p.Output(t.component, t.settings.Output)
	if err != nil {
		return nil, nil, err
	}
	if len(output.Columns) == 0 {
		return nil, nil, host.Usage("Count its rows with ssis_run", "%s has no columns", sqltext.QuoteName(t.component))
	}
	var columns []host.Column
	for _, c := range output.Columns {
		columns = append(columns, host.Column{Name: c.Name, SQLType: c.SQLType, Hidden: c.IsLine})
	}
	return output, columns, nil
}

func (t *flowTable) Columns() []host.Column { return t.columns }

func (t *flowTable) Scan(db host.Database, wanted []int) (host.Cursor, error) {
	output, columns, err := t.open(db)
	if err != nil {
		return nil, err
	}
	if !slices.Equal(columns, t.columns) {
		return nil, &expr.Error{
			Code: expr.CodeInput, Cure: "Drop the table, and create it again",
			Message: "the package has changed, and " + sqltext.QuoteName(t.component) + " now has other columns",
		}
	}
	return &flowRows{Cursor: output.Rows(t.settings.KeepGoing), db: db, wanted: wanted}, nil
}

type flowRows struct {
	*dtsx.Cursor[[]expr.Value]
	db      host.Database
	wanted  []int
	rowid   int64
	encoder typebridge.Encoder
	text    []byte // what the encoder has written for this batch
}

func (r *flowRows) Next(cells []typebridge.Cell) ([]typebridge.Cell, error) {
	rows, err := r.Cursor.Next(interruptionOf(r.db))
	r.text = r.text[:0]
	for _, row := range rows {
		for _, column := range r.wanted {
			cells = append(cells, r.cellOf(&row[column]))
		}
		r.rowid++
		cells = append(cells, typebridge.IntegerCell(r.rowid))
	}
	return cells, err
}

// cellOf returns a cell that lasts as long as the batch. If r.text moves, earlier cells keep the old memory.
func (r *flowRows) cellOf(v *expr.Value) typebridge.Cell {
	switch v.Kind() {
	case expr.KindText:
		return typebridge.TextCell(v.String())
	case expr.KindBytes:
		return typebridge.BlobCell(v.Bytes())
	case expr.KindInt:
		if n, fits := v.Int(); fits {
			return typebridge.IntegerCell(n)
		}
	}
	cell := host.CellOf(&r.encoder, *v)
	size := len(cell.Data())
	if size == 0 {
		return cell
	}
	r.text = append(r.text, cell.Data()...)
	return typebridge.TextCell(unsafe.String(&r.text[len(r.text)-size], size))
}
