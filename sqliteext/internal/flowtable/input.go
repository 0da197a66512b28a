package flowtable

import (
	"io"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/source"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// input is a table, a view or a SELECT as the engine reads it.
type input struct {
	source    *source.Source
	scan      *source.Scan
	batch     source.Batch
	next      int // in batch
	size      int // of the next batch
	row       typebridge.Row
	hasFaults bool // whether each row has one more cell, which says if it is a broken record of a file
}

// tableOf returns nil for a source that was not found.
func tableOf(s *source.Source, err error) (dtsx.Table, error) {
	if s == nil || err != nil {
		return nil, err
	}
	return &input{source: s}, nil
}

func (in *input) Columns() []string {
	var names []string
	for _, c := range in.source.Columns {
		names = append(names, c.Name)
	}
	return append(names, in.source.MaybeRepeated...) // so that the engine finds them ambiguous
}

func (in *input) Next(columns []int, cells []expr.Value) (int64, error) {
	if in.next == in.batch.Rows {
		if err := in.readBatch(columns); err != nil {
			return 0, err
		}
	}
	in.row.Values = cells
	in.row.Set(in.batch.Row(in.next))
	in.next++
	return in.batch.ID(in.next - 1), nil
}

// Misfit passes on what ssis_file found wrong with a cell of the last row.
func (in *input) Misfit(cell int) *expr.Error { return in.batch.Misfit(in.next-1, cell) }

// Fault passes on what it found wrong with the whole record, or returns "".
func (in *input) Fault() string {
	if !in.hasFaults {
		return ""
	}
	if fault := in.batch.Row(in.next - 1)[len(in.row.Positions)]; fault.Class() != typebridge.Null {
		return fault.Data()
	}
	return ""
}

// readBatch starts with few rows, as a slow query should not keep the first results waiting.
func (in *input) readBatch(columns []int) (err error) {
	const mostRows = 1024
	if in.scan == nil {
		scanned := columns
		if fault := in.source.Index(source.FaultColumn); fault >= 0 {
			scanned = append(slices.Clone(columns), fault)
			in.hasFaults = true
		}
		in.scan, err = in.source.Scan(scanned)
		if err != nil {
			return err
		}
		for i := range columns {
			in.row.Positions = append(in.row.Positions, i)
		}
	}
	in.next = 0
	in.size = min(2*in.size+1, mostRows)
	in.batch, err = in.scan.Next(in.size)
	if err == nil && in.batch.Rows == 0 {
		return io.EOF
	}
	return err
}

func (in *input) Close() {
	if in.scan != nil {
		in.scan.Close()
	}
}
