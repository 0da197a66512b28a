package component

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// Reject is one failure of one row. It borrows nothing.
type Reject struct {
	Flow, Component string
	Source          string // the component that the row stems from, or "" if it stems from several rows
	File            string // that the source read it from, or ""
	Row             int64  // its line or its number there
	Column          string // "" if the failure is not that of one column
	Action          string // the disposition that applies to the row
	Err             *expr.Error
	Inputs          []Cell // what the failing step read
}

// Cell is the value of a column.
type Cell struct {
	Name  string
	Value expr.Value
}

// failurePoint is where a row can fail in a component: a column, a condition, or the match of a Lookup.
type failurePoint struct {
	model.Dispositions
	column  *Column   // or nil
	output  *Output   // that counts the failure; nil for the main one
	reads   []*Column // what is shown with it
	numbers numbering
}

// outcome is what becomes of one row in one component. The zero value lets the row go on.
// It lives no longer than the call that handles the row, so no failure can reach the next one.
type outcome struct {
	cause     *failurePoint // of the first failure that is not ignored
	fatal     *expr.Error   // a reason that lies not in the row, so the component cannot go on
	errorCode int32
	redirects bool
}

func (o *outcome) failed() bool { return o.cause != nil }

func (o *outcome) disposition() model.Disposition {
	if o.redirects {
		return model.Redirect
	}
	return model.Fail
}

// dispositionOf returns what a failure would do to a row that has had no other.
func (c *Context) dispositionOf(at *failurePoint, code diag.Code) model.Disposition {
	disposition := cmp.Or(at.OnError, model.Fail)
	if code == diag.Truncation {
		disposition = cmp.Or(at.OnTruncation, disposition)
	}
	if disposition == model.Redirect && c.ErrorOutput() == nil {
		return model.Fail
	}
	return disposition
}

// isWorded reports whether anyone will read the message of a failure. Many flows ignore or redirect most of their rows.
func (c *Context) isWorded(at *failurePoint, code diag.Code) bool {
	disposition := c.dispositionOf(at, code)
	return disposition == model.Fail || c.Host.Listens(disposition)
}

// fail notes a failure of the current row. The first that is not ignored decides what becomes of the row, as SSIS
// looks no further. The component goes on all the same, so that one run shows every failure of the row.
// shown replaces the columns that are read at that point.
func (c *Context) fail(row *outcome, at *failurePoint, err *diag.Error, shown ...Cell) {
	if !liesInRow(err.Code) {
		row.cause = at
		row.fatal = cmp.Or(row.fatal, &expr.Error{Code: expr.Code(err.Code), Message: err.Message, Cure: err.Cure})
		return
	}
	disposition := c.dispositionOf(at, err.Code)
	decides := disposition != model.Ignore && !row.failed()
	if decides {
		_, code := at.numbers(err)
		*row = outcome{cause: at, errorCode: int32(code), redirects: disposition == model.Redirect}
	}
	if disposition != model.Ignore {
		disposition = row.disposition()
	}
	if err.Cure == cureByRedirecting && (disposition != model.Fail || c.ErrorOutput() == nil) {
		err.Cure = cureByCorrecting
	}
	if decides && disposition == model.Fail {
		c.countFailure(at, err)
	}
	if c.Host.Listens(disposition) {
		c.Host.Report(c.reject(at, err, disposition, shown))
	}
}

func liesInRow(code diag.Code) bool {
	switch expr.Code(code) {
	case expr.CodeNoMatch, expr.CodeNullCondition, expr.CodeConstraint, expr.CodeSQL, expr.CodeInput:
		return true
	}
	return code.InRow()
}

func (c *Context) countFailure(at *failurePoint, err *diag.Error) {
	counter := cmp.Or(at.output, c.Main())
	counter.Failed++
	if counter.FirstFailure == nil {
		counter.FirstFailure = c.describe(at, err)
	}
}

// pass ends the handling of a row: it leaves by o, unless a failure has decided otherwise.
func (c *Context) pass(row *outcome, o *Output) error {
	if row.failed() {
		return c.divert(row)
	}
	o.send()
	return nil
}

// divert ends the handling of a row that has failed.
func (c *Context) divert(row *outcome) error {
	if row.fatal != nil {
		return row.fatal
	}
	if !row.redirects {
		return nil
	}
	o := c.ErrorOutput()
	for _, column := range o.schema.own {
		switch column.Special {
		case model.ErrorCode:
			c.Row.Slots[column.slot] = dt.IntValue(int64(row.errorCode))
		case model.ErrorColumn:
			c.Row.Slots[column.slot] = dt.IntValue(row.cause.errorColumn())
		}
	}
	o.send()
	return nil
}

// errorColumn returns the lineage id where the package has it as a number.
// From 2012 on SSIS makes one up for each run, and so do we.
func (p *failurePoint) errorColumn() int64 {
	if p.column == nil {
		return 0
	}
	if id, err := strconv.ParseInt(p.column.Lineage, 10, 32); err == nil {
		return id
	}
	return int64(p.column.slot + 1)
}

func (c *Context) reject(at *failurePoint, err *diag.Error, disposition model.Disposition, shown []Cell) Reject {
	origin := c.Row.origin
	reject := Reject{Component: c.Saved.Name, Row: origin.number, Action: string(disposition), Err: c.describe(at, err)}
	if origin.provider > 0 {
		from := c.Row.providers[origin.provider-1]
		reject.Source = from.source.Name
		reject.File = from.file
	}
	if at.column != nil {
		reject.Column = at.column.Name
	}
	if shown == nil {
		for _, column := range at.reads {
			shown = append(shown, Cell{column.Name, c.Row.Export(column)})
		}
	}
	for _, cell := range shown {
		reject.Inputs = append(reject.Inputs, Cell{cell.Name, clone(cell.Value)})
	}
	return reject
}

func clone(v expr.Value) expr.Value { return expr.Value(variant.Value(v).Clone()) }

// describe words a failure of the current row.
func (c *Context) describe(at *failurePoint, err *diag.Error) *expr.Error {
	where := c.Saved.Name
	if at.column != nil {
		where += ", column " + at.column.Name
	} else if at.output != nil && at.output.Name != "" {
		where += ", output " + at.output.Name
	}
	if origin := c.Row.origin; origin.provider > 0 {
		from := c.Row.providers[origin.provider-1]
		where += fmt.Sprintf(", %s %d", from.unit, origin.number)
		if from.source != c.Saved {
			where += " of " + from.source.Name
		}
		if format := from.source.FlatFile; format != nil && format.FileNames != nil {
			where += " in " + quote(from.file)
		}
	}
	logged, _ := at.numbers(err)
	return &expr.Error{
		Code: expr.Code(err.Code), Message: where + ": " + err.Message, Cure: err.Cure,
		SSISName: logged.Name, SSISNumber: logged.Value,
	}
}

// showValues words what some columns hold, as in Qty = 3, Name = "Ada".
func (c *Context) showValues(columns []*Column) string {
	const most = 4
	var values []string
	for _, column := range columns[:min(len(columns), most)] {
		values = append(values, column.Name+" = "+column.Type.Show(c.Row.Slots[column.slot]))
	}
	return strings.Join(values, ", ")
}
