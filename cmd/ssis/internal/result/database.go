package result

import (
	"context"
	"database/sql"
	"encoding/hex"
	"encoding/json"
	"iter"
	"strconv"
	"strings"
)

// Database is the one connection that holds the tables of a result.
// It serves one query at a time, so finish a loop over rows before you start another.
type Database struct {
	*sql.DB
	Context context.Context // ends at Ctrl-C
}

// Value is a cell as SQLite stores it.
type Value struct {
	Class Class
	Text  string // hexadecimal for a BLOB
}

// Class is the kind of a Value.
type Class int

// The classes.
const (
	Null Class = iota
	Numeric
	Text
	Blob
)

// Scan implements sql.Scanner. Select a column of a table as +name, or the driver would read dates itself.
func (v *Value) Scan(cell any) error {
	switch cell := cell.(type) {
	case int64:
		*v = Value{Numeric, strconv.FormatInt(cell, 10)}
	case float64:
		*v = Value{Numeric, formatFloat(cell)}
	case string:
		*v = Value{Text, cell}
	case []byte:
		*v = Value{Blob, strings.ToUpper(hex.EncodeToString(cell))}
	default:
		*v = Value{}
	}
	return nil
}

func formatFloat(f float64) string {
	if text, err := json.Marshal(f); err == nil {
		return string(text)
	}
	return strconv.FormatFloat(f, 'g', -1, 64)
}

// String shows a value with text in quotes, so that "5", 5, "" and NULL all differ.
func (v Value) String() string {
	switch v.Class {
	case Null:
		return "NULL"
	case Text:
		return `"` + v.Text + `"`
	case Blob:
		return "0x" + v.Text
	}
	return v.Text
}

// Row is a row of a query.
type Row []Value

// Int returns the number in a column, or 0.
func (r Row) Int(column int) int64 {
	n, _ := strconv.ParseInt(r[column].Text, 10, 64)
	return n
}

// Rows runs a query. The Row is overwritten by the next, and an error is the last thing given.
func (db Database) Rows(query string, args ...any) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		if err := db.scan(query, args, func(row Row) bool { return yield(row, nil) }); err != nil {
			yield(nil, err)
		}
	}
}

func (db Database) scan(query string, args []any, take func(Row) bool) error {
	rows, err := db.QueryContext(db.Context, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	columns, err := rows.Columns()
	if err != nil {
		return err
	}
	row := make(Row, len(columns))
	targets := make([]any, len(columns))
	for i := range row {
		targets[i] = &row[i]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		if !take(row) {
			return nil
		}
	}
	return rows.Err()
}

// Columns returns the names of a table's columns, without the hidden ones.
func (db Database) Columns(table string) ([]string, error) {
	return collect(query(db, func(row Row) string { return row[0].Text }, "SELECT name FROM pragma_table_info(?)", table))
}

// query is Rows, with each row made into a T.
func query[T any](db Database, convert func(Row) T, text string, args ...any) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for row, err := range db.Rows(text, args...) {
			var item T
			if err == nil {
				item = convert(row)
			}
			if !yield(item, err) {
				return
			}
		}
	}
}

func collect[T any](items iter.Seq2[T, error]) ([]T, error) {
	var all []T
	for item, err := range items {
		if err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, nil
}

// Named is a member of a JSON object, such as an input of a rule or a variable that a task set.
type Named struct {
	Name  string
	Value Value
}

// Object is the text of a JSON object of plain values, or "".
type Object string

// Members returns the members in their order.
func (o Object) Members() []Named {
	decoder := json.NewDecoder(strings.NewReader(string(o)))
	if _, err := decoder.Token(); err != nil {
		return nil
	}
	var members []Named
	for decoder.More() {
		token, _ := decoder.Token()
		name, _ := token.(string)
		var raw json.RawMessage
		if err := decoder.Decode(&raw); err != nil {
			break
		}
		members = append(members, Named{name, valueOfJSON(raw)})
	}
	return members
}

func valueOfJSON(raw json.RawMessage) Value {
	if string(raw) == "null" {
		return Value{}
	}
	var text string
	if err := json.Unmarshal(raw, &text); err != nil {
		return Value{Numeric, string(raw)}
	}
	return Value{Text, text}
}

// String shows the members as in: Qty = "two", Price = 5.
func (o Object) String() string {
	var shown []string
	for _, member := range o.Members() {
		shown = append(shown, member.Name+" = "+member.Value.String())
	}
	return strings.Join(shown, ", ")
}
