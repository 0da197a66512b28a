// Package source finds the table, view or SELECT that a user names, and scans it in batches.
//
// Only a SELECT is ever prepared around a source, and a name is only ever quoted.
package source

import (
	"errors"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
)

// Cure says what a source may be.
const Cure = "Name a table or a view, or write a single SELECT"

// FaultColumn is the column that is not NULL for a broken record of a file, and says what is wrong with it.
const FaultColumn = "ssis_fault"

// Source is rows that can be scanned.
type Source struct {
	// Columns are those of SELECT *, where names may repeat, and then any hidden FaultColumn.
	Columns []host.Column
	// MaybeRepeated has further names that more than one column may have, though SQLite has renamed all but the first.
	MaybeRepeated []string

	db    host.Database
	from  string     // what follows FROM
	rowid string     // how to select the rowid, if it is a table that has one
	own   host.Table // if it can be read without SQLite
}

// Find returns the table or view that text names, or else the SELECT that it is.
// The whole text is tried as a name first, and then as SQL would read it.
func Find(db host.Database, text string) (*Source, error) {
	s, err := Look(db, text)
	if s == nil && err == nil {
		return nil, host.Usage(Cure, "%s is no table, view or SELECT", sqltext.QuoteText(phrase.Shorten(text)))
	}
	return s, err
}

// Look is Find, but returns nil for a name that nothing has.
func Look(db host.Database, text string) (*Source, error) {
	if strings.ContainsRune(text, 0) {
		return nil, host.Usage(Cure, "the source holds a NUL character")
	}
	names := slices.Compact([]name{{table: text}, splitName(text)})
	if s, err := findTable(db, names); s != nil || err != nil {
		return s, err
	}
	// Views come last: before SQLite says that there is none, it waits for the lock on every attached database.
	var missing error
	if startsQuery(text) {
		s, err := describeQuery(db, "("+withoutEnding(text)+")", text)
		if !inSQL(err) {
			return s, err
		}
		missing = blame(doesNotRun, err)
	}
	if s, err := findView(db, names); s != nil || err != nil {
		return s, err
	}
	return nil, missing
}

// Named returns the table or view with just this name, in any letter case, or nil if there is none.
func Named(db host.Database, table string) (*Source, error) {
	if strings.ContainsRune(table, 0) {
		return nil, nil
	}
	if s, err := findTable(db, []name{{table: table}}); s != nil || err != nil {
		return s, err
	}
	return findView(db, []name{{table: table}})
}

const doesNotRun = "is not one SELECT that runs"

func findTable(db host.Database, names []name) (*Source, error) {
	for _, n := range names {
		found, err := db.HasColumn(n.schema, n.table, "")
		if err != nil {
			return nil, err
		}
		if found {
			s, err := describeTable(db, n)
			return s, blame(doesNotRun, err)
		}
	}
	return nil, nil
}

func describeTable(db host.Database, n name) (*Source, error) {
	s, err := describe(db, n.quoted())
	if err != nil {
		return nil, err
	}
	// firstHidden returns the first of some columns that the table has, though SELECT * does not.
	firstHidden := func(columns ...string) (string, error) {
		for _, column := range columns {
			if has, err := db.HasColumn(n.schema, n.table, column); err != nil || has && s.Index(column) < 0 {
				return column, err
			}
		}
		return "", nil
	}
	s.rowid, err = firstHidden("rowid", "_rowid_", "oid")
	if err != nil {
		return nil, err
	}
	own, err := db.OwnTable(s.from)
	if err != nil {
		return nil, err
	}
	// An authorizer can blank a column, which then has no type. Such a table is left to SQLite.
	if own != nil && len(own.Columns()) >= len(s.Columns) && slices.Equal(own.Columns()[:len(s.Columns)], s.Columns) {
		s.own = own
	}
	fault, err := firstHidden(FaultColumn)
	if fault != "" && (s.rowid != "" || s.own != nil) {
		s.Columns = append(s.Columns, host.Column{Name: fault, Hidden: true})
	}
	return s, err
}

func findView(db host.Database, names []name) (*Source, error) {
	for _, n := range names {
		s, err := describeQuery(db, n.quoted(), "")
		if inSQL(err) && err.Error() == "no such table: "+n.String() {
			continue
		}
		if err != nil {
			return nil, blame(doesNotRun, err)
		}
		call, err := db.Prepare("SELECT 1 FROM " + s.from + "()")
		if inSQL(err) { // so it is no table function, some of which do work
			return s, nil
		}
		if err != nil {
			return nil, err
		}
		call.Close()
	}
	return nil, nil
}

func describe(db host.Database, from string) (*Source, error) {
	all, err := db.Prepare("SELECT * FROM " + from)
	if err != nil {
		return nil, err
	}
	defer all.Close()
	if all.Parameters() > 0 {
		const cure = "Write the value into the SELECT, or pass it to the expressions in the settings argument, " +
			`as in {"variables": {"Least": 5}}`
		return nil, host.Usage(cure, "the source has a parameter, which nothing can bind")
	}
	return &Source{Columns: all.Columns(), db: db, from: from}, nil
}

// describeQuery is describe for a view, or for a SELECT with the given text.
func describeQuery(db host.Database, from, text string) (*Source, error) {
	s, err := describe(db, from)
	if err == nil {
		s.MaybeRepeated = restoreRepeatedNames(s.Columns, text)
	}
	return s, err
}

// MayHideFiles reports whether s is no table, so that a file may be behind it.
func (s *Source) MayHideFiles() bool { return s.rowid == "" && s.own == nil }

// Index returns the position of the first column with a name, in any letter case, or -1.
func (s *Source) Index(column string) int {
	return slices.IndexFunc(s.Columns, func(c host.Column) bool { return strings.EqualFold(c.Name, column) })
}

func inSQL(err error) bool {
	e, ok := errors.AsType[*host.Error](err)
	return ok && e.InSQL()
}

// blame turns SQLite's complaint about the source into ours.
func blame(predicate string, err error) error {
	if inSQL(err) {
		return host.Usage("", "the source %s: %v", predicate, err)
	}
	return err
}
