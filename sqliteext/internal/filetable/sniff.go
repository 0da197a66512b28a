package filetable

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/settings"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// SniffColumns are the columns of ssis_sniff.
var SniffColumns = []string{"encoding", "delimiter", "qualifier", "skip", "header", "columns", "warning", "statement"}

// Sniff returns the one row of ssis_sniff.
func Sniff(db host.Database, args []typebridge.Cell) ([]typebridge.Cell, error) {
	path := strings.Clone(args[0].Data())
	if args[0].Class() != typebridge.Text || path == "" {
		return nil, host.Usage("Write ssis_sniff('orders.csv'), without readfile", "the argument is not a path")
	}
	options, err := parseOptions(args[1:])
	if err != nil {
		return nil, err
	}
	files, err := newStoppable(db)
	if err != nil {
		return nil, err
	}
	var r flatfile.Report
	err = files.run(db, func() (err error) {
		r, err = flatfile.SniffWith(files, path, options)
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
	isText := r.Encoding != ""
	return []typebridge.Cell{
		textOrNull(r.Encoding, isText),
		textOrNull(r.Delimiter, isText),
		textOrNull(r.Qualifier, isText),
		typebridge.IntegerCell(int64(r.Skip)),
		typebridge.IntegerCell(header),
		typebridge.TextCell("[" + strings.Join(names, ",") + "]"),
		textOrNull(r.Warning, r.Warning != ""),
		typebridge.TextCell(statement(path, r)),
	}, nil
}

// parseOptions reads the optional argument of ssis_sniff, a JSON object of the options of ssis_file.
func parseOptions(args []typebridge.Cell) (options flatfile.Options, err error) {
	if len(args) == 0 || args[0].Class() == typebridge.Null {
		return options, nil
	}
	const cure = `Write them like {"sheet": "Orders", "skip": 2}, or let json_object do it`
	members, ok := settings.Members(settings.Decode(args[0].Data()))
	if !ok {
		return options, host.Usage(cure, "the options are not one valid JSON object")
	}
	for _, m := range members {
		value, isText := m.Text()
		switch written := string(m.Value); {
		case written == "null" || !isText && strings.ContainsAny(written, "[{"):
			return options, host.Usage(cure, "the option %s is neither text nor a number", phrase.Shorten(m.Name))
		case !isText:
			value = written
		}
		if err := options.Set(m.Name, value); err != nil {
			return options, err
		}
	}
	return options, nil
}

// statement returns the SQL that reads a file as the report says.
func statement(path string, r flatfile.Report) string {
	lines := []string{sqltext.QuoteText(path)}
	for i, name := range r.Names {
		lines = append(lines, sqltext.QuoteIfNeeded(name)+" "+r.Types[i])
	}
	lines = append(lines, strings.Join(r.Options, ", "))
	return "CREATE VIRTUAL TABLE temp." + tableName(path) + " USING ssis_file(" + strings.Join(lines, ",\n  ") + ");"
}

// tableName returns a name for the table of a file, as SQL must spell it.
func tableName(path string) string {
	name := filepath.Base(path)
	if strings.EqualFold(filepath.Ext(name), ".gz") {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	name = cmp.Or(strings.TrimSuffix(name, filepath.Ext(name)), "file")
	switch lower := strings.ToLower(name); {
	case strings.HasPrefix(lower, "sqlite_"), strings.HasPrefix(lower, "ssis_"): // SQLite's own, or one that would hide ours
		name = "file_" + name
	case lower == "if": // would start IF NOT EXISTS
		return sqltext.QuoteColumn(name)
	}
	return sqltext.QuoteIfNeeded(name)
}
