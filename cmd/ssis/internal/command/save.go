package command

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

// tablesOf returns the temporary tables that hold a result.
func tablesOf(r result.Result) []string {
	switch r := r.(type) {
	case *result.Run:
		tables := []string{"run", "run_paths", "run_rejects", "run_tables", "run_files"}
		for _, t := range r.Tables {
			tables = append(tables, t.StoredAs)
		}
		return tables
	case *result.Validation:
		return []string{"failures"}
	case *result.Audit:
		return []string{"audit"}
	}
	return []string{"differences"}
}

// save copies temporary tables into an empty file, as ordinary tables that need no extension.
func save(db result.Database, path string, tables []string) error {
	if err := execute(db, "ATTACH ? AS saved", uriOf(path, "rw")); err != nil {
		return err
	}
	// A file that is not finished is thrown away, so it needs no journal, which could be left behind.
	if err := execute(db, "PRAGMA saved.journal_mode = OFF"); err != nil {
		return err
	}
	for _, table := range tables {
		columns, err := columnDefinitions(db, table)
		if err != nil {
			return err
		}
		const copyTable = "CREATE TABLE saved.%[1]s(%[2]s); INSERT INTO saved.%[1]s SELECT * FROM temp.%[1]s"
		if err := execute(db, fmt.Sprintf(copyTable, sqltext.QuoteName(table), columns)); err != nil {
			return err
		}
	}
	return execute(db, "DETACH saved")
}

var numberType = regexp.MustCompile(`(?i)^(DECIMAL|NUMERIC|MONEY|BIGINT)`)

// columnDefinitions keeps the types of a table, but not one by which SQLite would round a long number that is held as text.
func columnDefinitions(db result.Database, table string) (string, error) {
	var names, types []string
	for row, err := range db.Rows("SELECT name, type FROM pragma_table_info(?, 'temp')", table) {
		if err != nil {
			return "", err
		}
		names = append(names, sqltext.QuoteName(row[0].Text))
		types = append(types, row[1].Text)
	}
	for i, name := range names {
		if numberType.MatchString(types[i]) {
			const hasText = "SELECT EXISTS (SELECT 1 FROM temp.%s WHERE typeof(%s) = 'text')"
			row, err := queryRow(db, fmt.Sprintf(hasText, sqltext.QuoteName(table), name))
			if err != nil {
				return "", err
			}
			if row.Int(0) == 1 {
				continue
			}
		}
		names[i] = strings.TrimSpace(name + " " + types[i])
	}
	return strings.Join(names, ", "), nil
}
