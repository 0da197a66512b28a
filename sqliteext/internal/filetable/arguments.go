package filetable

import (
	"strings"
	"unicode"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// arguments are those of ssis_file.
type arguments struct {
	path     string
	options  flatfile.Options
	sqlTypes []string // of each declaration, or "" for plain text
}

// parseArguments reads the pieces between the commas of:
//
//	arguments = path { "," ( key "=" value | name [ type ] ) }
func parseArguments(args []string) (*arguments, error) {
	a := &arguments{path: sqltext.Unquote(args[0])}
	if a.path == "" || a.path == args[0] && strings.ContainsAny(a.path, `='"`) {
		return nil, host.Usage("Write ssis_file("+Example+")",
			"the first argument must be a path in quotes, not %s", phrase.Shorten(args[0]))
	}
	for _, arg := range args[1:] {
		if err := a.add(arg); err != nil {
			return nil, err
		}
	}
	return a, nil
}

func (a *arguments) add(arg string) error {
	name, rest, quoted := sqltext.CutQuoted(arg)
	if !quoted {
		rest = strings.TrimLeftFunc(arg, func(r rune) bool { return r != '=' && !unicode.IsSpace(r) })
		name = arg[:len(arg)-len(rest)]
	}
	rest = sqltext.SkipBlank(rest)
	if value, isOption := strings.CutPrefix(rest, "="); isOption {
		return a.options.Set(name, sqltext.Unquote(sqltext.SkipBlank(value)))
	}
	if !quoted && strings.Trim(name, "0123456789") == "" {
		return host.Usage("Put a list in quotes, as in widths='10,25,8', and such a name in brackets",
			"%s is no column and no option", phrase.Shorten(arg))
	}
	sqlType, t, err := parseType(name, rest)
	a.sqlTypes = append(a.sqlTypes, sqlType)
	a.options.Declare(name, t)
	return err
}

// parseType refuses a type that the bridge does not know, which would leave the column unchecked.
func parseType(column, written string) (sqlType string, t expr.Type, err error) {
	if sqlType, t, ok := typebridge.ParseSQLType(written); ok {
		return sqlType, t, nil
	}
	cure := "Use a type such as INT, MONEY, DECIMAL(10,2), DATE or NVARCHAR(20), with no constraint, " +
		"and put a name that has spaces in brackets"
	if nearest := typebridge.NearestSQLType(written); nearest != "" {
		cure = "Did you mean " + nearest + "?"
	}
	return "", t, host.Usage(cure, "the column %s cannot have the type %s", phrase.Shorten(column), phrase.Shorten(written))
}
