package filetable

import (
	"path/filepath"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// SniffColumns are the columns of ssis_sniff.
var SniffColumns = []string{"encoding", "delimiter", "qualifier", "skip", "header", "columns", "warning", "statement"}

// Sniff returns the one row of ssis_sniff.
func Sniff(db host.Database, argument typebridge.Cell) ([]typebridge.Cell, error) {
	path := strings.Clone(argument.Data())
	if argument.Class() != typebridge.Text || path == "" {
		return nil, host.Usage("Write ssis_sniff('orders.csv'), without readfile", "the argument is not a path")
	}
	files, err := newStoppable(db)
	if err != nil {
		return nil, err
	}
	var r flatfile.Report
	err = files.run(db, func() (err error) {
		r, err = flatfile.Sniff(files, path)
		return err
	})
	if err != nil {
		return nil, err
	}
	var header int64
	if r.Header {
		header = 1
	}
	names := make([]string, len(r.Names))
	for i, name := range r.Names {
		names[i] = phrase.QuoteJSON(name)
	}
	return []typebridge.Cell{
		typebridge.TextCell(r.Encoding), typebridge.TextCell(r.Delimiter), typebridge.TextCell(r.Qualifier),
		typebridge.IntegerCell(int64(r.Skip)), typebridge.IntegerCell(header), typebridge.TextCell("[" + strings.Join(names, ",") + "]"),
		textOrNull(r.Warning, r.Warning != ""), typebridge.TextCell(statement(path, r)),
	}, nil
}

// statement returns the SQL that reads a file as the report says.
func statement(path string, r flatfile.Report) string {
	lines := []string{sqltext.QuoteText(path)}
	for i, name := range r.Names {
		lines = append(lines, sqltext.QuoteIfNeeded(name)+" "+r.Types[i])
	}
	lines = append(lines, strings.Join(r.Options, ", "))
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	return "CREATE VIRTUAL TABLE temp." + sqltext.QuoteIfNeeded(name) + " USING ssis_file(" + strings.Join(lines, ",\n  ") + ");"
}
