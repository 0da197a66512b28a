// Package dbtables lets the components of a data flow read and write the tables of a run's database.
package dbtables

import (
	"errors"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/component"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/inputs"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
)

// Tables is the external.Tables and the external.TableWriter of a flow. A table that the user has given goes first.
type Tables struct {
	*inputs.Given
	connect func(*model.Component) (*tsql.Session, error)
}

// New returns Tables that use a component's session from connect. The caller closes the sessions.
func New(connect func(*model.Component) (*tsql.Session, error), given *inputs.Given) *Tables {
	return &Tables{given, connect}
}

// Announce tells a session which columns a destination has saved. They define its table if nothing else does.
func Announce(session *tsql.Session, c *model.Component) {
	table, err := tableToLoad(c)
	if err != nil || c.StandIn != nil {
		return
	}
	var columns []tsql.Column
	for _, saved := range c.Inputs[0].External {
		columns = append(columns, tsql.Column{Name: saved.Name, Type: saved.TableType()})
	}
	if columns != nil {
		session.Announce(table, columns)
	}
}

// Skipped tells a session that a task did not run a destination or an OLE DB Command.
func Skipped(session *tsql.Session, task string, c *model.Component) {
	if table, err := tableToLoad(c); err == nil {
		session.SkippedLoad(task, table)
	} else if sql, _, err := c.TableText(); err == nil && c.Kind == model.Command {
		session.Skipped(task, sql)
	}
}

// Check returns an error with the code unsupported if a component's SQL or table is one that no run could use.
func Check(c *model.Component) error {
	var err error
	switch {
	case c.StandIn != nil, component.ReadsCache(c):
	case c.Kind == model.Destination:
		_, err = tableToLoad(c)
	case c.Kind == model.Source, c.Kind == model.Command, c.Kind.ReadsReference():
		var s statement
		s, err = statementOf(c)
		if err == nil && s.isQuery {
			err = tsql.Check(s.text)
		}
	}
	if hasCode(err, expr.CodeUnsupported) {
		return err
	}
	return nil
}

// statement is a query or a command in T-SQL, or the name of a table.
type statement struct {
	text    string
	isQuery bool
}

func statementOf(c *model.Component) (statement, error) {
	text, isQuery, err := c.TableText()
	switch {
	case err != nil:
		return statement{}, err
	case strings.TrimSpace(text) == "" && c.Connection != nil && c.Connection.Server != model.NoServer:
		return statement{}, external.Errorf(expr.CodeInput, "", "it names no table and has no query")
	case strings.TrimSpace(text) == "":
		return statement{}, external.Errorf(expr.CodeUnsupported, "", "this %s names no table and has no query, so its rows are unknown", c.Title)
	case !isQuery || usesTSQL(c):
		return statement{text, isQuery}, nil
	}
	if name := c.TableName(); name.Name != "" { // such a query means the same in any SQL
		return statement{text: spell(c, name)}, nil
	}
	return statement{}, external.Errorf(expr.CodeUnsupported, "", "its SQL is not for SQL Server, so it is not run")
}

// usesTSQL also holds for a connection that the project lacks, as most are to SQL Server.
func usesTSQL(c *model.Component) bool {
	return c.Connection == nil || c.Connection.Server == model.SQLServer
}

// spell writes the name of a table for the session of a component.
func spell(c *model.Component, name model.TableName) string {
	if c.Connection != nil && c.Connection.Server == model.Excel {
		return name.Name
	}
	bracket := func(part string) string {
		if part == "" {
			return ""
		}
		return "[" + strings.ReplaceAll(part, "]", "]]") + "]"
	}
	return strings.TrimLeft(bracket(name.Database)+"."+bracket(name.Schema)+"."+bracket(name.Name), ".")
}

func hasCode(err error, code expr.Code) bool {
	e, ok := errors.AsType[*expr.Error](err)
	return ok && e.Code == code
}
