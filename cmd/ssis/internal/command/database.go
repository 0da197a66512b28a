package command

import (
	"context"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext"
)

// openDatabase opens the user's file, which it cannot change, or an empty database. Results go to the schema temp.
func openDatabase(ctx context.Context, path string) (result.Database, error) {
	if err := sqliteext.Register(); err != nil {
		return result.Database{}, err
	}
	sqliteext.AllowAllFiles()
	name := ":memory:"
	if path != "" {
		if err := checkFile(path); err != nil {
			return result.Database{}, err
		}
		name = uriOf(path, "ro")
	}
	pool, err := sql.Open("sqlite3", name)
	if err != nil {
		return result.Database{}, err
	}
	pool.SetMaxOpenConns(1) // temporary tables belong to one connection
	db := result.Database{DB: pool, Context: ctx}
	if err := execute(db, "SELECT count(*) FROM sqlite_master"); err != nil {
		pool.Close()
		return result.Database{}, fileError("read", path, err)
	}
	return db, nil
}

// checkFile reports a path that names no plain file.
func checkFile(path string) error {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return fileError("read", path, err)
	case info.IsDir():
		return fileError("read", path, errors.New("it is a folder"))
	case !info.Mode().IsRegular():
		return fileError("read", path, errors.New("it is a pipe or a device. Save its content as a file first"))
	}
	return nil
}

// uriOf returns the URI that opens a database in one of SQLite's modes, whatever characters its path has.
func uriOf(path, mode string) string {
	prefix := "file:./" // so that :memory: is a file like any other
	switch volume := filepath.VolumeName(path); {
	case strings.HasSuffix(volume, ":"):
		prefix = "file:///"
	case os.IsPathSeparator(path[0]):
		prefix = "file://"
	}
	escaped := strings.NewReplacer("%", "%25", "?", "%3F", "#", "%23").Replace(filepath.ToSlash(path))
	return prefix + escaped + "?mode=" + mode
}

func execute(db result.Database, statement string, args ...any) error {
	_, err := db.ExecContext(db.Context, statement, args...)
	return err
}

// queryRow returns the first row of a query.
func queryRow(db result.Database, query string, args ...any) (result.Row, error) {
	for row, err := range db.Rows(query, args...) {
		return slices.Clone(row), err
	}
	return nil, sql.ErrNoRows
}

func countRows(db result.Database, table string) (int64, error) {
	row, err := queryRow(db, "SELECT count(*) FROM "+table)
	if err != nil {
		return 0, err
	}
	return row.Int(0), nil
}
