package format

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/terminal"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

// jsonWriter writes one object, whose arrays it streams with a row to a line. It stops at its first error.
type jsonWriter struct {
	w   io.Writer
	err error
}

func writeJSON(w io.Writer, r result.Result, _ Options) error {
	j := &jsonWriter{w: w}
	verdict := r.Verdict()
	fmt.Fprintf(w, "{\n  \"outcome\": %s", quoteJSON(string(verdict.Outcome)))
	j.member("verdict", quoteJSON(strings.Join(append([]string{verdict.Headline}, verdict.Reasons...), " ")))
	switch r := r.(type) {
	case *result.Evaluation:
		j.member("value", valueInJSON(r.Value))
		j.member("type", textOrNull(r.Type))
		j.member("code", textOrNull(r.Code))
		j.member("message", textOrNull(r.Message))
		j.member("explanation", textOrNull(r.Tree))
	case *result.Run:
		j.table("steps", r.DB, "run")
		j.table("paths", r.DB, "run_paths")
		j.table("rejects", r.DB, "run_rejects")
		j.member("tables", arrayOf(r.Tables, tableInJSON))
		j.table("files", r.DB, "run_files")
	case *result.Validation:
		j.member("file", quoteJSON(r.File))
		j.member("rows", fmt.Sprint(r.Rows))
		j.member("failed_rows", fmt.Sprint(r.BadRows))
		j.member("columns", arrayOf(r.Columns, columnInJSON))
		j.member("warning", textOrNull(r.Warning))
		j.table("failures", r.DB, "failures")
	case *result.Audit:
		j.table("audit", r.DB, "audit")
	case *result.Comparison:
		j.member("rows_a", fmt.Sprint(r.Rows[0]))
		j.member("rows_b", fmt.Sprint(r.Rows[1]))
		j.member("warnings", arrayOf(r.Warnings, func(w result.Warning) string { return quoteJSON(w.File + ": " + w.Text) }))
		j.table("differences", r.DB, "differences")
	}
	if j.err == nil { // or what was cut short would pass for the whole
		fmt.Fprint(w, "\n}\n")
	}
	return j.err
}

func (j *jsonWriter) member(name, value string) {
	if j.err == nil {
		fmt.Fprintf(j.w, ",\n  %s: %s", quoteJSON(name), value)
	}
}

func (j *jsonWriter) table(name string, db result.Database, table string) {
	if j.err == nil {
		j.member(name, "[")
		j.err = j.rows(db, table)
	}
}

// rows writes the rows of a table as objects, under the names that their columns have in SQL.
func (j *jsonWriter) rows(db result.Database, table string) error {
	columns, err := db.Columns(table)
	if err != nil {
		return err
	}
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = quoteJSON(column) + ": "
	}
	before, end := "\n    {", "]"
	members := make([]string, len(columns))
	for row, err := range db.Rows("SELECT * FROM temp." + sqltext.QuoteName(table)) {
		if err != nil {
			return err
		}
		for i, value := range row {
			members[i] = names[i] + cellInJSON(columns[i], value)
		}
		fmt.Fprint(j.w, before, strings.Join(members, ", "), "}")
		before, end = ",\n    {", "\n  ]"
	}
	fmt.Fprint(j.w, end)
	return nil
}

// cellInJSON gives the columns that hold JSON as objects.
func cellInJSON(column string, v result.Value) string {
	holdsJSON := column == "inputs" || column == "variables" || column == "key"
	if holdsJSON && v.Class == result.Text && json.Valid([]byte(v.Text)) {
		return escapeControls(v.Text)
	}
	return valueInJSON(v)
}

func valueInJSON(v result.Value) string {
	switch {
	case v.Class == result.Null:
		return "null"
	case v.Class == result.Numeric && !strings.HasSuffix(v.Text, "Inf"):
		return v.Text
	}
	return quoteJSON(v.Text)
}

func tableInJSON(t *result.Table) string {
	firstRows := arrayOf(t.First, func(row result.Row) string { return arrayOf(row, valueInJSON) })
	const form = `{"database": %s, "schema": %s, "name": %s, "rows": %d, "stored_as": %s, "columns": %s, "first_rows": %s}`
	return fmt.Sprintf("\n    "+form,
		textOrNull(t.Database), textOrNull(t.Schema), quoteJSON(t.Name), t.Rows, quoteJSON(t.StoredAs),
		arrayOf(t.Columns, quoteJSON), firstRows)
}

func columnInJSON(c result.Column) string {
	return fmt.Sprintf(`{"name": %s, "type": %s, "guessed": %t}`, quoteJSON(c.Name), quoteJSON(c.Type), c.Guessed)
}

func arrayOf[T any](items []T, encode func(T) string) string {
	encoded := make([]string, len(items))
	for i, item := range items {
		encoded[i] = encode(item)
	}
	return "[" + strings.Join(encoded, ",") + "]"
}

func textOrNull(text string) string {
	if text == "" {
		return "null"
	}
	return quoteJSON(text)
}

var jsonEscapes = strings.NewReplacer(`"`, `\"`, `\`, `\\`, "\n", `\n`, "\r", `\r`, "\t", `\t`)

// quoteJSON differs from package json, which would let DEL, C1 and the bidirectional controls reach a terminal.
func quoteJSON(text string) string { return `"` + escapeControls(jsonEscapes.Replace(text)) + `"` }

// escapeControls takes JSON whose control characters are all inside strings.
func escapeControls(text string) string {
	text = strings.ToValidUTF8(text, "\uFFFD")
	if !strings.ContainsFunc(text, terminal.IsControl) {
		return text
	}
	var escaped strings.Builder
	for _, r := range text {
		if terminal.IsControl(r) {
			fmt.Fprintf(&escaped, `\u%04x`, r)
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}
