package control

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
)

// The values of ResultType that have rows.
const (
	singleRowResult = "ResultSetType_SingleRow"
	fullResult      = "ResultSetType_Rowset"
	xmlResult       = "ResultSetType_XML"
)

// statement returns the SQL of an Execute SQL Task.
func (r *Run) statement(f *frame) (string, error) {
	return r.sourcedText(f, f.Get("SqlStmtSourceType"), f.Get("SqlStatementSource"), 0)
}

func (r *Run) describeSQL(f *frame) error {
	text, err := r.statement(f)
	if err != nil {
		return err
	}
	f.detail = text
	connection := f.pkg.Connection(f.Get("Connection"))
	if err := needSQLServer(connection); err != nil {
		return err
	}
	switch {
	case f.Get("ResultType") == xmlResult:
		return external.Errorf(expr.CodeUnsupported, "", "an XML result set is not supported")
	case strings.TrimSpace(text) == "" && f.read.Stale != "":
		return external.Errorf(expr.CodeInput, "", "it has no statement yet")
	case strings.TrimSpace(text) == "":
		return external.Errorf(expr.CodeSyntax, "Write one in the designer", "it has no statement")
	}
	bindings, parameters, err := r.parameters(f, connection, text)
	if err != nil {
		return cmp.Or(tsql.Check(text), err)
	}
	for i, p := range parameters {
		if p.Direction == tsql.Input {
			f.detail += fmt.Sprintf("\n-- %s = %s", cmp.Or(p.Name, "?"+strconv.Itoa(i)), variant.Value(p.Value).Shown())
		}
	}
	f.query = query{text, connection, bindings, parameters}
	return nil
}

// query is an Execute SQL Task with the present values in its text and its parameters.
type query struct {
	text       string
	connection *model.Connection
	variables  []*model.Input // for each parameter
	parameters []tsql.Parameter
}

func (r *Run) checkSQL(f *frame) error {
	if f.Flag("IsStoredProc") {
		return nil
	}
	return tsql.Check(f.query.text)
}

// parameters returns those of a task in the order of the statement's question marks, each with its variable.
func (r *Run) parameters(f *frame, connection *model.Connection, text string) ([]*model.Input, []tsql.Parameter, error) {
	bindings := f.List("ParameterBinding")
	if !slices.ContainsFunc(bindings, hasNameInWords) {
		slices.SortStableFunc(bindings, func(a, b *pkgxml.Element) int {
			return cmp.Compare(a.Number("ParameterName"), b.Number("ParameterName"))
		})
	}
	byName := connection != nil && strings.Contains(connection.Kind, "SQLCLIENT") ||
		connection == nil && !strings.Contains(text, "?")
	var variables []*model.Input
	var parameters []tsql.Parameter
	for _, binding := range bindings {
		variable := f.variable(binding.Get("DtsVariableName"))
		p := tsql.Parameter{Direction: directionOf(binding.Get("ParameterDirection"))}
		if byName {
			p.Name = binding.Get("ParameterName")
		} else if connection != nil && connection.Kind == "OLEDB" {
			p.Type = oleDBType(binding.Number("DataType"))
		}
		v, lack := r.variables.Value(variable)
		if lack != nil && p.Direction == tsql.Input {
			return nil, nil, lack.Within("its parameter " + binding.Get("ParameterName"))
		}
		p.Value = v
		variables = append(variables, variable)
		parameters = append(parameters, p)
	}
	return variables, parameters, nil
}

func hasNameInWords(binding *pkgxml.Element) bool {
	_, err := strconv.Atoi(strings.TrimSpace(binding.Get("ParameterName")))
	return err != nil
}

func directionOf(saved string) tsql.Direction {
	switch saved {
	case "Output":
		return tsql.Output
	case "ReturnValue":
		return tsql.ReturnValue
	}
	return tsql.Input
}

// oleDBType returns the type that a parameter is sent as, for OLE DB's number. It is zero where the value's own will do.
func oleDBType(number int) dt.Type {
	const (
		short        = 2
		long         = 3
		largeInteger = 20
		dbDate       = 133
		varchar      = 129
		nvarchar     = 130
	)
	switch number {
	case short:
		return dt.Of(dt.I2)
	case long:
		return dt.Of(dt.I4)
	case largeInteger:
		return dt.Of(dt.I8)
	case dbDate:
		return dt.Of(dt.DBDate)
	case varchar, nvarchar:
		return dt.Of(dt.WStr)
	}
	return dt.Type{}
}

func (r *Run) performSQL(f *frame) error {
	q := f.query
	session := r.session(f, q.connection)
	run := session.Run
	if f.Flag("IsStoredProc") {
		run = session.Call
	}
	result, err := run(q.text, q.parameters)
	if result != nil && result.Rows != nil {
		defer result.Rows.Close()
	}
	if err != nil {
		return err
	}
	f.inheritStaleTables(r.database.TakeWarnings())
	for i, p := range q.parameters {
		if p.Direction == tsql.Input {
			continue
		}
		if err := r.assignFromSQL(f, q.variables[i], result.Outputs[i]); err != nil {
			return err
		}
	}
	if name := f.Get("ExecValueVariable"); name != "" {
		if err := r.assign(f, f.variable(name), expr.Int(result.Changed)); err != nil {
			return err
		}
	}
	return r.bindResult(f, result.Rows)
}

// inheritStaleTables shows the database's warnings, and makes what f assigns as doubtful as the tables that it has read.
func (f *frame) inheritStaleTables(warnings []string) {
	for _, warning := range warnings {
		f.warn("%s", warning)
		if strings.Contains(warning, "skipped") {
			f.read.Stale = cmp.Or(f.read.Stale, "a table that a skipped task could have changed")
		}
	}
}

// assignFromSQL gives a variable zero or empty text for NULL, as SSIS does.
func (r *Run) assignFromSQL(f *frame, variable *model.Input, v expr.Value) error {
	if zero := variable.Zero(); v.IsNull() && !zero.IsNull() {
		f.warn("%s gets NULL, which SSIS turns into %s", variable, variant.Value(zero).Shown())
		v = zero
	}
	return orNil(r.assign(f, variable, v))
}

// bindResult puts a result set, which may be nil, into the variables that the task has for it.
func (r *Run) bindResult(f *frame, rows *tsql.Rows) error {
	kind := f.Get("ResultType")
	bindings := f.List("ResultBinding")
	if len(bindings) == 0 || kind != singleRowResult && kind != fullResult {
		return nil
	}
	if rows == nil {
		return external.Errorf(expr.CodeSQL, "Set ResultSet to None, or end the statement with a SELECT",
			"it expects a result set, but the statement gives none")
	}
	set, err := r.readRows(rows, kind == singleRowResult)
	switch {
	case err != nil:
		return err
	case kind == fullResult:
		return orNil(r.assignRows(f, f.variable(bindings[0].Get("DtsVariableName")), set))
	case len(set.Rows) == 0:
		return external.Errorf(expr.CodeSQL, "Make the query always give a row, as one with an aggregate does",
			"it expects a single row, but the query gives none")
	}
	for _, binding := range bindings {
		name := binding.Get("ResultName")
		column := columnOf(set, name)
		if column < 0 {
			return external.Errorf(expr.CodeName, "Name the column with AS, or bind it by its number",
				"the result has no column %s", external.Quote(name))
		}
		if err := r.assignFromSQL(f, f.variable(binding.Get("DtsVariableName")), set.Rows[0][column]); err != nil {
			return err
		}
	}
	return nil
}

// columnOf finds a column by its name or by its number from 0, or returns -1.
func columnOf(set *model.Recordset, name string) int {
	name = strings.TrimSpace(name)
	if number, err := strconv.Atoi(name); err == nil && 0 <= number && number < len(set.Columns) {
		return number
	}
	return slices.IndexFunc(set.Columns, func(column string) bool { return strings.EqualFold(column, name) })
}

func (r *Run) readRows(rows *tsql.Rows, onlyFirst bool) (*model.Recordset, error) {
	set := &model.Recordset{}
	for _, column := range rows.Columns() {
		set.Columns = append(set.Columns, column.Name)
	}
	var size int64
	for cursor := rows.Scan(); !onlyFirst || len(set.Rows) == 0; {
		more, err := cursor.Next()
		if !more {
			return set, err
		}
		row := make([]expr.Value, len(set.Columns))
		for i := range row {
			row[i] = cursor.Export(i)
			size += int64(unsafe.Sizeof(row[i])) + int64(len(row[i].Bytes()))
		}
		if size > r.options.Memory {
			return nil, external.Errorf(expr.CodeLimit, "Raise the setting memory, or select fewer rows",
				"its result set is over the limit of %d MB", r.options.Memory>>20)
		}
		set.Rows = append(set.Rows, row)
	}
	return set, nil
}
