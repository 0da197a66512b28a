package command

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

type compareFlags struct {
	file        fileFlags
	key, ignore []string
	tolerance   float64
	memory      int
	guessTypes  bool
}

func (v *invocation) compareCommand() *cobra.Command {
	var f compareFlags
	c := &cobra.Command{
		Use:   "compare A B",
		Short: "Show the rows in which two files or tables differ",
		Long: `Show the rows in which two files or tables differ.

Each of A and B is a CSV, a workbook, or FILE.db:TABLE for a table of SQLite.
Columns match by name, the order of rows does not matter, and duplicates count.
The cells of two files are compared as text, unless they have a type.`,
		Example: `  ssis compare old.csv new.csv --key Id --ignore LoadedAt
  ssis compare run.db:run.dbo.Orders expected.csv --tolerance 0.01`,
		Args: arguments(2, 2, "two files or tables"),
		RunE: func(_ *cobra.Command, args []string) error { return v.compare(f, [2]string(args)) },
	}
	flags := c.Flags()
	flags.StringSliceVarP(&f.key, "key", "k", nil, "the `COLUMNS` by which a row of A finds its row in B")
	flags.StringSliceVar(&f.ignore, "ignore", nil, "the `COLUMNS` to leave out")
	flags.Float64Var(&f.tolerance, "tolerance", 0, "by what `AMOUNT` two numbers may differ; implies --guess-types")
	flags.BoolVar(&f.guessTypes, "guess-types", false, "read numbers and dates as such, so that 5.0 equals 5")
	flags.IntVar(&f.memory, "memory", 0, "the `MIB` that the comparison may hold")
	v.output.addTo(c)
	f.file.addTo(c)
	return c
}

// side is one of the two things to compare.
type side struct {
	path       string
	isDatabase bool
	table      string // or "" for the only one
}

// parseSide splits FILE:TABLE where the start names a file, as both parts may have colons.
func parseSide(argument string) side {
	for end := len(argument); end > 0; end = strings.LastIndexByte(argument[:end], ':') {
		if path := argument[:end]; checkFile(path) == nil {
			table := strings.TrimPrefix(argument[end:], ":")
			return side{path: path, isDatabase: table != "" || isDatabase(path), table: table}
		}
	}
	return side{path: argument}
}

func isDatabase(path string) bool {
	const header = "SQLite format 3\x00"
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start := make([]byte, len(header))
	_, err = io.ReadFull(file, start)
	return err == nil && string(start) == header
}

func (v *invocation) compare(f compareFlags, args [2]string) error {
	sides := [2]side{parseSide(args[0]), parseSide(args[1])}
	v.inputs = append(v.inputs, sides[0].path, sides[1].path)
	return v.perform(job{
		label: "Comparing " + args[0] + " with " + args[1],
		work: func(db result.Database) (result.Result, error) {
			c := &result.Comparison{DB: db, A: args[0], B: args[1]}
			return c, failureIf(f.fill(c, sides), "input", "limit")
		},
	})
}

func (f compareFlags) fill(c *result.Comparison, sides [2]side) error {
	layouts, err := f.sniffFiles(c, sides)
	if err != nil {
		return err
	}
	var sources [2]string
	for i, name := range []string{"a", "b"} {
		if sides[i].isDatabase {
			sources[i], err = attach(c.DB, sides[i], name)
		} else {
			sources[i], err = f.openFile(c.DB, layouts[i], name)
		}
		if err != nil {
			return err
		}
	}
	var settings object
	settings.setTexts("key", f.key)
	settings.setTexts("ignore", f.ignore)
	settings.setNumber("memory", f.memory)
	if f.tolerance != 0 {
		settings = append(settings, member{"tolerance", fmt.Sprint(f.tolerance)})
	}
	const compare = "CREATE TEMP TABLE differences AS SELECT * FROM ssis_compare(?, ?, ?)"
	if err := execute(c.DB, compare, sources[0], sources[1], settings.String()); err != nil {
		return err
	}
	for i, source := range sources {
		c.Rows[i], err = countRows(c.DB, source)
		if err != nil {
			return err
		}
	}
	return c.ReadDifferences()
}

// sniffFiles returns the layout of each side that is a file. A column keeps its guessed type only if that is wanted,
// and if the other file has one too: a column of codes like 007 is text on both sides.
func (f compareFlags) sniffFiles(c *result.Comparison, sides [2]side) (layouts [2]*layout, err error) {
	isText := map[string]bool{}
	var columns []*result.Column
	for i, s := range sides {
		if s.isDatabase {
			continue
		}
		l, err := f.file.sniff(c.DB, s.path)
		if err != nil {
			return layouts, err
		}
		if l.warning != "" {
			c.Warnings = append(c.Warnings, result.Warning{File: s.path, Text: l.warning})
		}
		for n, column := range l.columns {
			columns = append(columns, &l.columns[n])
			if column.Type == "TEXT" || !f.guessTypes && f.tolerance == 0 {
				isText[strings.ToLower(column.Name)] = true
			}
		}
		layouts[i] = l
	}
	for _, column := range columns {
		if isText[strings.ToLower(column.Name)] {
			column.Type = "TEXT"
		}
	}
	return layouts, nil
}

// openFile makes a table of a file, and returns its name.
func (f compareFlags) openFile(db result.Database, l *layout, name string) (string, error) {
	if err := f.file.declare(l); err != nil {
		return "", err
	}
	return "temp." + name, l.create(db, name)
}

// attach opens the database of a side for reading, and returns the name of its table.
func attach(db result.Database, s side, schema string) (string, error) {
	if err := execute(db, "ATTACH ? AS "+schema, uriOf(s.path, "ro")); err != nil {
		return "", fileError("read", s.path, err)
	}
	var tables []string
	const list = ".sqlite_master WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*'"
	for row, err := range db.Rows("SELECT name FROM " + schema + list) {
		if err != nil {
			return "", fileError("read", s.path, err)
		}
		tables = append(tables, row[0].Text)
	}
	switch {
	case len(tables) == 0:
		return "", fmt.Errorf("%s has no tables", s.path)
	case s.table == "" && len(tables) > 1:
		return "", fmt.Errorf("%s has %d tables. Name one, as in %[1]s:%[3]s", s.path, len(tables), tables[0])
	}
	// A saved run's table is also found by the name that "ssis run" shows.
	for _, name := range []string{s.table, "run." + s.table} {
		at := slices.IndexFunc(tables, func(table string) bool { return s.table == "" || strings.EqualFold(table, name) })
		if at >= 0 {
			return schema + "." + sqltext.QuoteName(tables[at]), nil
		}
	}
	return "", unknownName(s.path+" has no table", s.table, tables)
}
