package command

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// fileOptions are the options of ssis_file, with the help for their flags.
var fileOptions = []struct {
	name, help string
	isSwitch   bool
}{
	{name: "sheet", help: "the `SHEET` of a workbook, or a range such as 'Orders$B3:F90'"},
	{name: "encoding", help: "the `NAME` or number of the code page"},
	{name: "delimiter", help: "the `TEXT` between two cells; '\\t' is a tab"},
	{name: "qualifier", help: "the `QUOTE` around a cell, or '' for none"},
	{name: "escape", help: "the `CHARACTER` that escapes a qualifier"},
	{name: "terminator", help: "the `TEXT` that ends a record"},
	{name: "widths", help: "the `WIDTHS` of a fixed-width file, such as 10,25,8"},
	{name: "skip", help: "the number of `LINES` above the header"},
	{name: "header", help: "the first row has the names; --header=0 if it does not", isSwitch: true},
	{name: "footer", help: "the number of `LINES` to leave out at the end"},
	{name: "pad", help: "take missing last cells for empty ones", isSwitch: true},
	{name: "null", help: "the `TEXT` that stands for NULL"},
	{name: "locale", help: "the `ID` of the locale of numbers and dates, such as 1031"},
	{name: "year-cutoff", help: "the last `YEAR` that two digits can mean"},
}

// fileFlags say how to read a file. ssis_sniff finds what they leave open.
type fileFlags struct {
	flags *pflag.FlagSet
	types []string
}

func (f *fileFlags) addTo(c *cobra.Command) {
	f.flags = c.Flags()
	f.flags.StringArrayVarP(&f.types, "type", "t", nil, "declare a column as `NAME=TYPE`, such as Qty=INT or 'Name=NVARCHAR(20)'")
	for _, option := range fileOptions {
		if option.isSwitch {
			f.flags.Bool(option.name, false, option.help)
		} else {
			f.flags.String(option.name, "", option.help)
		}
	}
}

// options returns those that were given. An empty text is a value too.
func (f *fileFlags) options() object {
	var given object
	for _, option := range fileOptions {
		if flag := f.flags.Lookup(option.name); flag.Changed {
			given = append(given, member{strings.ReplaceAll(option.name, "-", "_"), toJSON(flag.Value.String())})
		}
	}
	return given
}

// layout is how a file is read.
type layout struct {
	path    string
	columns []result.Column
	options []string // as SQL, such as delimiter=';'
	warning string
	// ssisTypes are the types that were given as SSIS spells them, as the setting types takes them.
	ssisTypes object
}

// sniff finds the layout of a file, with a guessed type for each column.
func (f *fileFlags) sniff(db result.Database, path string) (*layout, error) {
	if err := checkFile(path); err != nil {
		return nil, err
	}
	row, err := queryRow(db, "SELECT warning, statement FROM ssis_sniff(?, ?)", path, f.options().String())
	if err != nil {
		return nil, err
	}
	l := &layout{path: path, warning: row[0].Text}
	for _, argument := range argumentsOf(row[1].Text)[1:] {
		name, rest, isQuoted := sqltext.CutQuoted(argument)
		if !isQuoted {
			name, rest, _ = strings.Cut(argument, " ")
		}
		if !isQuoted && strings.Contains(name, "=") {
			l.options = append(l.options, argument)
		} else {
			l.columns = append(l.columns, result.Column{Name: name, Type: strings.TrimSpace(rest), Guessed: true})
		}
	}
	return l, nil
}

// argumentsOf returns what stands between the commas in the parentheses of a CREATE VIRTUAL TABLE.
func argumentsOf(statement string) []string {
	var arguments []string
	depth, start := 0, 0
	for at := 0; at < len(statement); at++ {
		if _, rest, isQuoted := sqltext.CutQuoted(statement[at:]); isQuoted {
			at = len(statement) - len(rest) - 1
			continue
		}
		c := statement[at]
		if depth == 1 && (c == ',' || c == ')') {
			arguments = append(arguments, strings.TrimSpace(statement[start:at]))
		}
		switch c {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth == 1 && (c == ',' || c == '(') {
			start = at + 1
		}
	}
	return arguments
}

// sqlType keeps a type from ending its place in a statement. ssis_file judges the rest.
var sqlType = regexp.MustCompile(`^[\w ]+(\([\w, ]*\))?$`)

// declare gives columns the types of --type, in place of the guessed ones.
func (f *fileFlags) declare(l *layout) error {
	var names []string
	for _, column := range l.columns {
		names = append(names, column.Name)
	}
	for _, pair := range f.types {
		written, t, err := cutPair("--type", pair)
		if err != nil {
			return err
		}
		at := slices.IndexFunc(names, func(name string) bool {
			return strings.EqualFold(name, written) || strings.EqualFold("["+name+"]", written)
		})
		if at < 0 {
			return unknownName(l.path+" has no column", written, names)
		}
		if err := l.declare(at, t); err != nil {
			return err
		}
	}
	return nil
}

// declare takes a type of SQL, or one of SSIS, for which the file is read as the nearest in SQL.
func (l *layout) declare(at int, spelling string) error {
	column := &l.columns[at]
	if ssisSpelling := strings.Trim(spelling, "( )"); strings.HasPrefix(strings.ToUpper(ssisSpelling), "DT_") {
		t, err := expr.ParseType(ssisSpelling)
		if err != nil {
			return fmt.Errorf("--type %s: %w", column.Name, err)
		}
		l.ssisTypes = l.ssisTypes.with(object{{column.Name, toJSON(ssisSpelling)}}, 0)
		spelling = typebridge.PlainSQLType(t)
	}
	if !sqlType.MatchString(spelling) {
		return fmt.Errorf("%q is no type. Use one such as INT, MONEY, DECIMAL(10,2), DATE or NVARCHAR(20)", spelling)
	}
	column.Type = spelling
	column.Guessed = false
	return nil
}

func unknownName(problem, name string, known []string) error {
	if nearest := phrase.Nearest(name, known); nearest != "" {
		return fmt.Errorf("%s %q. Did you mean %q?", problem, name, nearest)
	}
	const width = 200
	return fmt.Errorf("%s %q. Choose from %s", problem, name, phrase.Fit(strings.Join(known, ", "), width))
}

// create makes the temporary table of a file.
func (l *layout) create(db result.Database, table string) error {
	args := []string{sqltext.QuoteText(l.path)}
	for _, column := range l.columns {
		args = append(args, sqltext.QuoteName(column.Name)+" "+column.Type)
	}
	args = append(args, l.options...)
	return execute(db, "CREATE VIRTUAL TABLE temp."+table+" USING ssis_file("+strings.Join(args, ", ")+")")
}
