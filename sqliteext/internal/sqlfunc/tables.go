package sqlfunc

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/compare"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/filetable"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/flowtable"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/validate"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/vtab"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

var flowArguments = []string{"package", "settings"}

// Tables lists the table functions.
var Tables = [...]vtab.Function{
	{Name: "ssis_inputs", Columns: []string{"name", "kind"}, Arguments: []string{"expr"}, Required: 1, Open: openInputs},
	{Name: "ssis_functions", Columns: []string{"name", "signature", "description", "example"}, Open: openFunctions},
	{
		Name: "ssis_validate", Columns: validate.Columns,
		Arguments: []string{"source", "rules", "settings"}, Required: 2, DirectOnly: true, Open: validate.Open,
	},
	{
		Name: "ssis_compare", Columns: compare.Columns,
		Arguments: compare.Arguments, Required: 2, DirectOnly: true, Open: compare.Open,
	},
	{Name: "ssis_package", Columns: packageColumns, Arguments: []string{"dtsx", "project_params"}, Required: 1, Open: openPackage},
	{
		Name: "ssis_sniff", Columns: filetable.SniffColumns,
		Arguments: []string{"path", "options"}, Required: 1, DirectOnly: true, Open: openSniff,
	},
	{
		Name: "ssis_run", Columns: flowtable.RunColumns, Hidden: 1,
		Arguments: flowArguments, Required: 1, DirectOnly: true, Open: flowtable.OpenRun,
	},
	{
		Name: "ssis_rejects", Columns: flowtable.RejectColumns,
		Arguments: flowArguments, Required: 1, DirectOnly: true, Open: flowtable.OpenRejects,
	},
	{
		Name: "ssis_audit", Columns: flowtable.AuditColumns,
		Arguments: []string{"target"}, Required: 1, DirectOnly: true, Open: flowtable.OpenAudit,
	},
	{
		Name: "ssis_diagram", Columns: flowtable.DiagramColumns,
		Arguments: []string{"package"}, Required: 1, DirectOnly: true, Open: flowtable.OpenDiagram,
	},
}

// Modules lists what CREATE VIRTUAL TABLE can use.
var Modules = []vtab.Module{
	{Name: "ssis_file", Example: filetable.Example, Create: filetable.Create},
	{Name: "ssis_flow", Example: flowtable.Example, Create: flowtable.Create},
	{Name: "ssis_execute", Example: flowtable.ExecuteExample, CreateFamily: flowtable.Execute, Suffixes: flowtable.ExecuteSuffixes},
}

func openInputs(_ host.Database, args []typebridge.Cell, _ uint32) (_ host.Cursor, err error) {
	var inputs []expr.Input
	if args[0].Class() != typebridge.Null {
		inputs, err = expr.Inputs(expressionText(args[0]))
	}
	return host.List(inputs, func(in expr.Input) []typebridge.Cell { return host.Texts(in.Name, string(in.Kind)) }), err
}

func openFunctions(host.Database, []typebridge.Cell, uint32) (host.Cursor, error) {
	return host.List(expr.Functions(), func(f expr.Function) []typebridge.Cell {
		return host.Texts(f.Name, f.Signature, f.Description, f.Example)
	}), nil
}

func openSniff(db host.Database, args []typebridge.Cell, _ uint32) (host.Cursor, error) {
	row, err := filetable.Sniff(db, args)
	return host.List([][]typebridge.Cell{row}, slices.Clone), err
}
