package dtsx

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/control"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// StoredRows are rows in the private database of an Execution. They last as long as that does.
type StoredRows interface {
	// Scan starts to read them, in order. Any number of scans may be open at a time.
	Scan() StoredScan
}

// StoredScan reads StoredRows.
type StoredScan interface {
	// Next appends the cells of some whole rows to buffer, and none at the end. They last until the next call.
	Next(buffer []typebridge.Cell) ([]typebridge.Cell, error)
	Close()
}

// Spool is rows of the caller's own, of which there may be more than memory holds.
type Spool struct{ spool *tsql.Spool }

// NewSpool returns an empty Spool for rows of width cells.
func (e *Execution) NewSpool(width int) Spool { return Spool{e.database.NewSpool(width)} }

// Append adds a row, and keeps none of its memory.
func (s Spool) Append(row []typebridge.Cell) error { return s.spool.Append(row) }

// Scan starts to read s, to which nothing may be appended meanwhile.
func (s Spool) Scan() StoredScan { return s.spool.Scan() }

// StoredTable is a table as a run has left it.
type StoredTable struct {
	Database, Schema, Name string // the first two may be ""
	Rows                   int64
	Columns                []Column // with their names and SQL types
	StoredRows
}

// Tables returns every table of the run, once that has ended.
func (e *Execution) Tables() ([]StoredTable, error) {
	tables, err := e.database.Tables()
	stored := make([]StoredTable, len(tables))
	for i, t := range tables {
		hide := e.run.HideSecrets
		stored[i] = StoredTable{
			Database: hide(t.Database), Schema: hide(t.Schema), Name: hide(t.Name), Rows: t.Rows, StoredRows: tableRows{t, e.run},
		}
		for _, column := range t.Columns {
			stored[i].Columns = append(stored[i].Columns, Column{Name: column.Name, SQLType: column.SQLType})
		}
	}
	return stored, err
}

type tableRows struct {
	table *tsql.Table
	run   *control.Run
}

func (t tableRows) Scan() StoredScan {
	if t.run.HasSecrets() {
		return discreetScan{t.table.Scan(), t.run}
	}
	return t.table.Scan()
}

// discreetScan hides the secrets that a package has put into a table.
type discreetScan struct {
	StoredScan
	run *control.Run
}

func (s discreetScan) Next(buffer []typebridge.Cell) ([]typebridge.Cell, error) {
	cells, err := s.StoredScan.Next(buffer)
	for i := len(buffer); i < len(cells); i++ {
		if cells[i].Class() == typebridge.Text {
			cells[i] = typebridge.TextCell(s.run.HideSecrets(cells[i].Data()))
		}
	}
	return cells, err
}
