package flowtable

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// RunColumns are the columns of ssis_run. The last is hidden.
var RunColumns = []string{"flow", "component", "kind", "output", "rows", "failed", "code", "message", "warning", "leads_to"}

// OpenRun runs the whole package, as no count is known before the end.
func OpenRun(db host.Database, args []typebridge.Cell, _ uint32) (host.Cursor, error) {
	p, err := openFunction(db, args)
	if err != nil {
		return nil, err
	}
	counts, err := p.Run(interruptionOf(db))
	return host.List(counts, countRow), err
}

func countRow(c dtsx.Count) []typebridge.Cell {
	var rows, failed typebridge.Cell
	if c.Ran {
		rows, failed = typebridge.IntegerCell(c.Rows), typebridge.IntegerCell(c.Failed)
	}
	code, message := codeAndMessage(c.Err)
	return append(append(host.Texts(c.Flow, c.Component, c.Kind, c.Output), rows, failed), host.Texts(code, message, c.Warning, c.LeadsTo)...)
}

func codeAndMessage(err *expr.Error) (code, message string) {
	if err == nil {
		return "", ""
	}
	return string(err.Code), err.Detail()
}
