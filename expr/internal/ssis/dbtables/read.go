package dbtables

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/component"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/inputs"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
)

// Open runs the query of a source, a Lookup or a dimension, or reads its table.
func (t *Tables) Open(request external.Request) (external.Table, error) {
	c := request.Component
	if t.IsGiven(c) || component.ReadsCache(c) {
		return t.Given.Open(request)
	}
	rows, isFiltered, err := t.query(request)
	if err != nil {
		return nil, withCure(err, request)
	}
	result := &resultTable{rows: rows, cursor: rows.Scan(), isFiltered: isFiltered}
	if err := result.findColumns(request.Columns); err != nil {
		rows.Close()
		return nil, withCure(err, request)
	}
	return result, nil
}

// withCure adds to the error for rows that we cannot get how the user can give them.
func withCure(err error, request external.Request) error {
	reason, ok := errors.AsType[*expr.Error](err)
	if !ok || reason.Code != expr.CodeInput && reason.Code != expr.CodeUnsupported {
		return err
	}
	cured := *reason
	cured.Cure = strings.TrimPrefix(reason.Cure+". "+inputs.TableCure(request), ". ")
	if reason.Code == expr.CodeInput {
		return external.Missing{Err: &cured}
	}
	return &cured
}

func (t *Tables) query(request external.Request) (rows *tsql.Rows, isFiltered bool, err error) {
	c := request.Component
	s, err := statementOf(c)
	if err != nil {
		return nil, false, err
	}
	session, err := t.connect(c)
	if err != nil {
		return nil, false, err
	}
	if name := c.TableName(); request.Where != "" && name.Name != "" && usesTSQL(c) {
		rows, err = session.Query("SELECT * FROM "+spell(c, name)+" WHERE "+request.Where, nil)
		return rows, true, err
	}
	if !s.isQuery {
		rows, err = session.Table(s.text)
		return rows, false, err
	}
	parameters, err := parametersOf(c)
	if err != nil {
		return nil, false, err
	}
	rows, err = session.Query(s.text, parameters)
	return rows, false, err
}

// parametersOf returns the values for the question marks of a source's query.
func parametersOf(c *model.Component) ([]tsql.Parameter, error) {
	var parameters []tsql.Parameter
	for _, mapped := range c.Parameters() {
		if mapped.Variable == nil {
			return nil, external.Errorf(expr.CodeInput, "If it is a project parameter, put Project.params beside the package",
				"its parameter %s is mapped to a variable that the package does not have", external.Quote(mapped.Name))
		}
		if err := mapped.Variable.Lack(); err != nil {
			return nil, err
		}
		parameters = append(parameters, tsql.Parameter{Value: mapped.Variable.Value, Type: model.Inner(mapped.Variable.Type)})
	}
	return parameters, nil
}

// resultTable is the wanted columns of a result set.
type resultTable struct {
	rows       *tsql.Rows
	cursor     *tsql.Cursor
	positions  []int
	types      []dt.Type
	number     int64
	isFiltered bool
}

func (r *resultTable) findColumns(wanted []external.Wanted) error {
	for _, w := range wanted {
		at := positionOf(r.rows.Columns(), w.Name)
		if at < 0 {
			return lacksColumn(w.Name)
		}
		r.positions = append(r.positions, at)
		r.types = append(r.types, r.rows.Columns()[at].Type)
	}
	return nil
}

// positionOf finds a column by its name, as SQL Server compares names, or returns -1.
func positionOf(columns []tsql.Column, name string) int {
	name = strings.TrimRight(name, " ")
	return slices.IndexFunc(columns, func(c tsql.Column) bool {
		return strings.EqualFold(strings.TrimRight(c.Name, " "), name)
	})
}

func lacksColumn(name string) error {
	return external.Errorf(expr.CodeInput, "Add it to the table, or give the script of the real one with the setting schema",
		"its table or query has no column %s", external.Quote(name))
}

func (r *resultTable) Types() []dt.Type { return r.types }

func (r *resultTable) Next(row *external.Row) error {
	more, err := r.cursor.Next()
	if err != nil {
		return err
	}
	if !more {
		return io.EOF
	}
	r.number++
	row.Number = r.number
	for i, at := range r.positions {
		row.Values[i] = r.cursor.Value(at)
	}
	return nil
}

func (r *resultTable) IsFiltered() bool { return r.isFiltered }

func (r *resultTable) Close() { r.rows.Close() }
