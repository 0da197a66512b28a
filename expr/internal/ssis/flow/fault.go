package flow

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// site is a place in a component where a row can fail: a column, a condition, or the match of a Lookup.
type site struct {
	model.Dispositions
	column  *column   // or nil
	output  *output   // that counts the failure; nil for the first
	reads   []*column // what is shown with it
	numbers numbering
}

// numbering returns the error that SSIS would log for a fault, and the ErrorCode of its row in an error output.
type numbering func(err *diag.Error) (logged diag.Number, code uint32)

// byStatus is the numbering of a component that converts values. SSIS has a row of four codes for each such component.
func byStatus(logged diag.Number, cannotConvert uint32) numbering {
	return func(err *diag.Error) (diag.Number, uint32) {
		switch err.Code {
		case diag.Truncation:
			return logged, cannotConvert + 1
		case diag.Overflow:
			return logged, cannotConvert + 3
		}
		return logged, cannotConvert
	}
}

// ownNumber is the numbering of a fault that is logged with the code that its row gets.
func ownNumber(err *diag.Error) (diag.Number, uint32) { return err.Number, err.Number.Value }

// The numbers of the components that convert values.
var (
	flatFileFailure   = diag.Number{Value: 0xC02020A1, Name: "DTS_E_FAILEDCOLUMNDATACONVERSIONSTATUS"}
	conversionFailure = diag.Number{Value: 0xC02020C5, Name: "DTS_E_DATACONVERSIONFAILED"}
	inducedFailure    = diag.Number{Value: 0xC0209029, Name: "DTS_E_INDUCEDTRANSFORMFAILUREONERROR"}
)

const (
	tableSourceStatus = 0xC0209072
	destinationStatus = 0xC0209077
	conversionStatus  = 0xC020907F
	flatFileStatus    = 0xC0209084
)

func (s *site) action(err *diag.Error) model.Disposition {
	if err.Code == diag.Truncation && s.OnTruncation != "" {
		return s.OnTruncation
	}
	return cmp.Or(s.OnError, model.Fail)
}

// fault deals with a fault of the current row. The first that is not ignored decides what becomes of the row, as
// SSIS looks no further. The component goes on all the same, so that one run shows every fault of the row.
// shown replaces the columns that the site reads.
func (n *node) fault(s *site, err *diag.Error, shown ...Cell) {
	if code := expr.Code(err.Code); !code.InRow() && code != expr.CodeNoMatch && code != expr.CodeNullCondition {
		n.halt(&expr.Error{Code: code, Message: err.Message, Cure: err.Cure})
		n.fate, n.cause = model.Fail, s
		return
	}
	r, action, counter := n.run, s.action(err), s.output
	if counter == nil {
		counter = n.outputs[slices.IndexFunc(n.outputs, func(o *output) bool { return !o.IsError })]
	}
	if action == model.Redirect && n.errorOutput() == nil {
		action = model.Fail
	}
	switch {
	case action == model.Ignore:
	case n.fate != "":
		action = n.fate
	default:
		_, code := s.numbers(err)
		n.fate, n.cause, n.errorCode = action, s, int32(code)
		if action == model.Fail {
			if counter.failed++; counter.failed == 1 {
				counter.firstFailure = n.describe(s, err)
			}
			if r.stopsAtFailure {
				r.abort(counter.firstFailure)
			}
		}
	}
	if r.onReject != nil {
		r.onReject(n.reject(s, err, action, shown))
	}
}

// pass ends the handling of a row: it leaves by o, unless a fault has decided otherwise.
func (n *node) pass(o *output) {
	if n.fate == "" {
		o.send()
	} else {
		n.divert()
	}
}

// divert ends the handling of a row that has a fate.
func (n *node) divert() {
	fate := n.fate
	if n.fate = ""; fate != model.Redirect {
		return
	}
	o, row := n.errorOutput(), n.run.frame.Slots
	for _, c := range o.schema.own {
		switch c.Special {
		case model.ErrorCode:
			row[c.slot] = dt.IntValue(int64(n.errorCode))
		case model.ErrorColumn:
			row[c.slot] = dt.IntValue(n.cause.errorColumn())
		}
	}
	o.send()
}

// errorColumn returns the lineage id where the package has it as a number. From 2012 on SSIS makes one up for each run, and so do we.
func (s *site) errorColumn() int64 {
	if s.column == nil {
		return 0
	}
	if id, err := strconv.ParseInt(s.column.Lineage, 10, 32); err == nil {
		return id
	}
	return int64(s.column.slot + 1)
}

func (n *node) reject(s *site, err *diag.Error, action model.Disposition, shown []Cell) Reject {
	r := n.run
	reject := Reject{Flow: r.flow.Place.String(), Component: n.Name, Row: r.origin.row, Action: string(action), Err: n.describe(s, err)}
	if r.origin.source > 0 {
		reject.Source = r.flow.Components[r.origin.source-1].Name
	}
	if s.column != nil {
		reject.Column = s.column.Name
	}
	if shown == nil {
		for _, c := range s.reads {
			shown = append(shown, Cell{c.Name, expr.Value(variant.Export(&r.frame.Arena, r.frame.Slots[c.slot], variant.NewTag(c.Type)))})
		}
	}
	for _, cell := range shown {
		reject.Inputs = append(reject.Inputs, Cell{cell.Name, expr.Value(variant.Value(cell.Value).Clone())})
	}
	return reject
}

// describe words a fault of the current row.
func (n *node) describe(s *site, err *diag.Error) *expr.Error {
	where := n.Name
	if s.column != nil {
		where += ", column " + s.column.Name
	} else if s.output != nil {
		where += ", output " + s.output.Name
	}
	if from := n.run.origin; from.source > 0 {
		source, unit := n.run.flow.Components[from.source-1], "row"
		if source.Kind == model.FlatFileSource && n.run.tableOf[tableKey{component: source}] == nil {
			unit = "line"
		}
		if where += fmt.Sprintf(", %s %d", unit, from.row); source != n.Component {
			where += " of " + source.Name
		}
	}
	logged, _ := s.numbers(err)
	return &expr.Error{
		Code: expr.Code(err.Code), Message: where + ": " + err.Message, Cure: err.Cure, SSISName: logged.Name, SSISNumber: logged.Value,
	}
}

// showValues words what some columns hold, as in Qty = 3, Name = "Ada".
func (n *node) showValues(columns []*column) string {
	const most = 4
	var values []string
	for _, c := range columns[:min(len(columns), most)] {
		values = append(values, c.Name+" = "+c.Type.Show(n.run.frame.Slots[c.slot]))
	}
	return strings.Join(values, ", ")
}

// forColumn replaces the cure of a failed conversion, which is meant for the author of an expression.
func forColumn(err *diag.Error) *diag.Error {
	switch err.Code {
	case diag.Truncation:
		err.Cure = "Correct the value, or give the column a type that holds it"
	case diag.Overflow:
		err.Cure = "Correct the value, or give the column a wider type"
	case diag.Conversion:
		err.Cure = "Correct the value, or have the component redirect such rows"
	}
	return err
}

// isWorded reports whether anyone will read the message of a fault. Many flows ignore or redirect most of their rows.
func (n *node) isWorded(s *site, err *diag.Error) bool {
	return n.run.onReject != nil || s.action(err) == model.Fail || n.errorOutput() == nil
}
