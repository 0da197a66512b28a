package dtsx_test

import (
	"context"
	"io/fs"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
)

// This file stops compiling if a program written against release 0.2.0 would. That release had these types as aliases
// of internal ones, and apidiff calls any type incompatible that has moved between packages, so it cannot tell.

type releasedTable interface {
	Columns() []string
	Next(columns []int, cells []expr.Value) (row int64, err error)
	Close()
}

type releasedCursor[T any] interface {
	Next(ctx context.Context) ([]T, error)
	Close()
}

type releasedPackage interface {
	Run(ctx context.Context) ([]dtsx.Count, error)
	Rejects() *dtsx.Cursor[dtsx.Reject]
	Output(component, output string) (*dtsx.Output, error)
}

// as gives a value its exact type, where a constant would fit many.
func as[T any]() (value T) { return value }

var (
	_ func(fs.FS, string, dtsx.Settings) (*dtsx.Package, error) = dtsx.Open

	_ releasedPackage              = as[*dtsx.Package]()
	_ releasedCursor[dtsx.Reject]  = as[*dtsx.Cursor[dtsx.Reject]]()
	_ releasedCursor[[]expr.Value] = as[*dtsx.Cursor[[]expr.Value]]()
	_ releasedTable                = as[dtsx.Table]()
	_ dtsx.Table                   = as[releasedTable]()

	_ interface {
		Rows(keepGoing bool) *dtsx.Cursor[[]expr.Value]
	} = as[*dtsx.Output]()

	_ = dtsx.Settings{
		Flow: "", Variables: map[string]expr.Value{}, Now: time.Time{}, Files: map[string]string{}, Folder: "",
		Tables: map[string]func() (dtsx.Table, error){}, FindTable: as[func(string) (dtsx.Table, error)](), Memory: as[int64](),
	}
	_ = dtsx.Count{
		Flow: "", Component: "", Kind: "", Output: "", LeadsTo: "", Ran: false,
		Rows: as[int64](), Failed: as[int64](), Err: &expr.Error{}, Warning: "",
	}
	_ = dtsx.Reject{
		Flow: "", Component: "", Source: "", Row: as[int64](), Column: "", Action: "", Err: &expr.Error{},
		Inputs: []dtsx.Cell{{Name: "", Value: expr.Value{}}},
	}
	_ = dtsx.Output{Columns: []dtsx.Column{{Name: "", Type: expr.Type{}, SQLType: "", IsLine: false}}}
)
