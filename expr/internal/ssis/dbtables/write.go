package dbtables

import (
	"errors"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
)

// tableToLoad returns the name of a destination's table.
func tableToLoad(c *model.Component) (string, error) {
	if c.Kind != model.Destination {
		return "", external.Errorf(expr.CodeUnsupported, "", "a %s loads no table", c.Title)
	}
	s, err := statementOf(c)
	if err != nil || !s.isQuery {
		return s.text, err
	}
	if name := c.TableName(); name.Name != "" {
		return spell(c, name), nil
	}
	return "", external.Errorf(expr.CodeUnsupported, "",
		"it loads the result of a query that does more than pick columns of one table")
}

// Load returns the table of a destination.
func (t *Tables) Load(request external.Load) (external.Loader, error) {
	c := request.Component
	table, err := tableToLoad(c)
	if err != nil {
		return nil, err
	}
	session, err := t.connect(c)
	if err != nil {
		return nil, err
	}
	Announce(session, c)
	existing, err := session.Describe(table)
	if err != nil {
		return nil, err
	}
	options := tsql.LoadOptions{
		Fast: request.Fast, KeepNulls: request.KeepNulls, KeepIdentity: request.KeepIdentity,
		CheckConstraints: request.CheckConstraints,
	}
	l := &loader{}
	for _, mapped := range request.Columns {
		at := positionOf(existing, mapped.Name)
		if at < 0 {
			return nil, lacksColumn(mapped.Name)
		}
		column := tsql.Column{Name: existing[at].Name, Type: typeToLoad(mapped.Type, existing[at].Type)}
		options.Columns = append(options.Columns, column)
		l.types = append(l.types, column.Type)
	}
	l.Loader, err = session.Load(table, options)
	if err != nil {
		return nil, err
	}
	return l, nil
}

// typeToLoad returns the real type of a column. A table does not know the code page of its varchar, but the package does.
func typeToLoad(saved, actual dt.Type) dt.Type {
	hasCodePage := func(t dt.Type) bool { return t.Kind == dt.Str || t.Kind == dt.Text }
	switch {
	case actual.Kind == dt.Null:
		return saved
	case hasCodePage(saved) && hasCodePage(actual):
		actual.CodePage = saved.CodePage
	}
	return actual
}

type loader struct {
	*tsql.Loader
	types []dt.Type
}

func (l *loader) Types() []dt.Type { return l.types }

func (l *loader) Insert(row []dt.Value) (*external.Violation, error) {
	v, err := l.Loader.Insert(row)
	if v == nil {
		return nil, err
	}
	return &external.Violation{Code: v.Code, Message: v.Message, Column: v.Column, SpoilsBatch: v.SpoilsBatch}, err
}

// Prepare returns the statement of an OLE DB Command.
func (t *Tables) Prepare(c *model.Component, parameters []external.Column) (external.Command, error) {
	s, err := statementOf(c)
	if err != nil {
		return nil, err
	}
	session, err := t.connect(c)
	if err != nil {
		return nil, err
	}
	types := make([]dt.Type, len(parameters))
	for i, parameter := range parameters {
		types[i] = parameter.Type
	}
	prepared, err := session.Prepare(s.text, types)
	if err != nil {
		return nil, err
	}
	return command{prepared}, nil
}

type command struct{ *tsql.Command }

func (c command) Execute(parameters []dt.Value) (*external.Violation, error) {
	err := c.Run(parameters)
	if refusal, ok := errors.AsType[*expr.Error](err); ok && (refusal.Code == expr.CodeSQL || refusal.Code.InRow()) {
		return &external.Violation{Code: refusal.Code, Message: refusal.Message, Column: -1}, nil
	}
	return nil, err
}
