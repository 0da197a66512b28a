package flowtable

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// RejectColumns are the columns of ssis_rejects.
var RejectColumns = []string{"flow", "component", "source", "row", "column", "action", "code", "message", "inputs"}

type rejects struct {
	*dtsx.Cursor[dtsx.Reject]
	db host.Database
}

// OpenRejects starts ssis_rejects.
func OpenRejects(db host.Database, args []typebridge.Cell, _ uint32) (host.Cursor, error) {
	p, err := openFunction(db, args)
	if err != nil {
		return nil, err
	}
	return rejects{p.Rejects(), db}, nil
}

func (r rejects) Next(cells []typebridge.Cell) ([]typebridge.Cell, error) {
	some, err := r.Cursor.Next(interruptionOf(r.db))
	for _, reject := range some {
		cells = appendReject(cells, reject)
	}
	return cells, err
}

func appendReject(cells []typebridge.Cell, reject dtsx.Reject) []typebridge.Cell {
	var row typebridge.Cell
	if reject.Source != "" {
		row = typebridge.IntegerCell(reject.Row)
	}
	code, message := codeAndMessage(reject.Err)
	cells = append(cells, host.Texts(reject.Flow, reject.Component, reject.Source)...)
	cells = append(cells, row)
	return append(cells, host.Texts(reject.Column, reject.Action, code, message, jsonObject(reject.Inputs))...)
}

func jsonObject(values []dtsx.Cell) string {
	members := make([]string, len(values))
	for i, input := range values {
		members[i] = host.JSONMember(input.Name, host.CellOf(new(typebridge.Encoder), input.Value))
	}
	return "{" + strings.Join(members, ",") + "}"
}
