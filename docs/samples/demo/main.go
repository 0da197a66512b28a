// Command demo runs an SQL script on the embedded SQLite, and prints the first column of its queries.
// `make demo` uses it where there is no sqlite3 shell that loads extensions.
package main

import (
	"database/sql"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: demo SCRIPT")
	}
	if err := run(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func run(path string) error {
	script, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := sqliteext.Register(); err != nil {
		return err
	}
	if err := sqliteext.AllowFiles("."); err != nil {
		return err
	}
	db, err := sql.Open("sqlite3", ":memory:")
	if err != nil {
		return err
	}
	defer db.Close()
	db.SetMaxOpenConns(1) // each connection would have a database of its own
	for statement := range strings.SplitSeq(strings.TrimSpace(string(script)), ";\n") {
		if err := printRows(db, statement); err != nil {
			return err
		}
	}
	return nil
}

func printRows(db *sql.DB, statement string) error {
	rows, err := db.Query(statement)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		var line string
		if err := rows.Scan(&line); err != nil {
			return err
		}
		fmt.Println(line)
	}
	return rows.Err()
}
