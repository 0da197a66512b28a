package validate

import (
	"fmt"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Columns are the columns of ssis_validate.
var Columns = []string{"row", "rule", "outcome", "code", "message", "inputs"}

const (
	rowColumn = iota
	ruleColumn
	outcomeColumn
	codeColumn
	messageColumn
	inputsColumn
	columnCount
)

// report describes a failure, and spares the work of the columns that the query does not read.
func (c *cursor) report(f failure) (out [columnCount]typebridge.Cell) {
	var row []typebridge.Cell
	if f.row != none {
		row = c.current.Row(f.row)
	}
	switch {
	case f.row != none && c.rowCell != none:
		out[rowColumn] = row[c.rowCell]
	case f.row != none:
		out[rowColumn] = typebridge.IntegerCell(c.current.ID(f.row))
	case c.rowCell != none: // which is meant to hold the line
		out[rowColumn] = typebridge.IntegerCell(int64(f.defect.Line))
	}
	if f.rule != nil && !f.rule.isImplied {
		out[ruleColumn] = typebridge.TextCell(f.rule.name)
	}
	out[outcomeColumn] = typebridge.TextCell(f.outcome())
	if f.err != nil {
		out[codeColumn] = typebridge.TextCell(string(f.err.Code))
	}
	if c.wanted&(1<<messageColumn) != 0 {
		out[messageColumn] = typebridge.TextCell(f.message(row))
	}
	switch {
	case c.wanted&(1<<inputsColumn) == 0:
	case f.rule != nil:
		out[inputsColumn] = typebridge.TextCell(f.rule.inputsIn(row))
	case f.defect != nil:
		origin := fmt.Sprintf(`{"file":%s,"line":%d}`, phrase.QuoteJSON(f.defect.Path), f.defect.Line)
		out[inputsColumn] = typebridge.TextCell(origin)
	}
	return out
}

func (f failure) outcome() string {
	switch {
	case f.err != nil && f.err.Code == expr.CodeTruncation:
		return "truncated"
	case f.err != nil:
		return "error"
	case f.null:
		return "null"
	}
	return "false"
}

func (f failure) message(row []typebridge.Cell) string {
	if f.err != nil && f.rule != nil && f.rule.isImplied {
		err := *f.err
		err.Line = 0 // of a rule that the user has never seen
		return strings.Replace(err.Detail(), "input "+impliedName+":", "input "+phrase.Shorten(f.rule.name)+":", 1)
	}
	if f.err != nil {
		return f.err.Detail()
	}
	if !f.null {
		return "the rule is false"
	}
	var causes []string
	for _, in := range f.rule.reads {
		switch cell := in.cellIn(row); {
		case cell.Class() == typebridge.Null:
			causes = append(causes, in.Name+" is NULL")
		case cell.Class() == typebridge.Text && strings.TrimSpace(cell.Data()) == "" && in.Type.Kind() != expr.KindText:
			causes = append(causes, in.Name+" is blank")
		}
	}
	return strings.TrimSuffix("the rule is NULL: "+strings.Join(causes, ", "), ": ")
}

// inputsIn returns the values that a rule reads, as they are stored, in a JSON object. A BLOB is in hexadecimal.
func (r *rule) inputsIn(row []typebridge.Cell) string {
	var members []string
	for _, in := range r.reads {
		if in.column != none || !in.isSetting() {
			members = append(members, host.JSONMember(in.Name, in.cellIn(row)))
		}
	}
	return "{" + strings.Join(members, ",") + "}"
}
