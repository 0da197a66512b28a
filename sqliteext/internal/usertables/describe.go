package usertables

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

func (t *tables) Describe(name privatedb.UserName) (*privatedb.UserTable, error) {
	table, err := t.describe(name)
	return table, asInput("your table "+sqltext.QuoteName(name.Table), err)
}

func (t *tables) describe(name privatedb.UserName) (*privatedb.UserTable, error) {
	s, visible, err := t.find(name)
	if err != nil {
		return nil, err
	}
	d := description{tables: t, name: name}
	for _, i := range visible {
		d.Columns = append(d.Columns, privatedb.UserColumn{Name: s.Columns[i].Name, Type: s.Columns[i].SQLType})
	}
	i := slices.IndexFunc(t.objects, func(o object) bool { return o.UserName == name && o.isStoredTable() })
	if i < 0 {
		return &d.UserTable, nil
	}
	d.readText(t.objects[i].sql)
	for _, read := range []func() error{d.readColumns, d.readKeys, d.readForeignKeys, d.readReferrers} {
		if err := read(); err != nil {
			return nil, err
		}
	}
	for _, o := range t.objects {
		isNear := o.Database == name.Database || o.Database == "temp"
		if o.kind == "trigger" && isNear && strings.EqualFold(o.Table, name.Table) {
			d.Unsupported = "the trigger " + sqltext.QuoteName(o.name)
		}
	}
	return &d.UserTable, nil
}

// isStoredTable reports whether o is a table, and not a virtual one. SQLite spells the first two words in just one way.
func (o object) isStoredTable() bool {
	return o.kind == "table" && strings.HasPrefix(o.sql, "CREATE TABLE")
}

// description is a definition that is being read.
type description struct {
	privatedb.UserTable
	tables *tables
	name   privatedb.UserName
}

// readText finds what no pragma tells.
func (d *description) readText(sql string) {
	tokens := tokenize(sql)
	for i, token := range tokens {
		switch {
		case strings.EqualFold(token, "CHECK"):
			d.Checks = append(d.Checks, respell(parenthesized(tokens[i+1:])))
		case startsWith(tokens[i:], "ON", "CONFLICT", "IGNORE"), startsWith(tokens[i:], "ON", "CONFLICT", "REPLACE"):
			d.Unsupported = strings.Join(tokens[i:i+3], " ")
		}
	}
}

func (d *description) readColumns() error {
	rows, err := d.tables.query(`SELECT name, "notnull", dflt_value, pk, hidden FROM pragma_table_xinfo(%s, %s) ORDER BY pk`,
		d.name.Table, d.name.Database)
	for _, row := range rows {
		name := row[0]
		notNull := row[1] != "0"
		value := row[2]
		isInKey := row[3] != "0"
		isGenerated := row[4] != "0"
		if i := d.column(name); i >= 0 {
			d.Columns[i].NotNull = notNull
			d.Columns[i].Default = respellDefault(tokenize(value))
		}
		if isInKey {
			d.PrimaryKey = append(d.PrimaryKey, name)
		}
		if isGenerated {
			d.Unsupported = "the generated column " + sqltext.QuoteName(name)
		}
	}
	if len(d.PrimaryKey) == 1 {
		if i := d.column(d.PrimaryKey[0]); i >= 0 {
			d.Columns[i].Identity = strings.EqualFold(d.Columns[i].Type, "INTEGER")
		}
	}
	return err
}

func (d *description) column(name string) int {
	return slices.IndexFunc(d.Columns, func(c privatedb.UserColumn) bool { return strings.EqualFold(c.Name, name) })
}

func (d *description) readKeys() error {
	indexes, err := d.tables.query(`SELECT name, origin, partial FROM pragma_index_list(%s, %s) WHERE "unique" ORDER BY seq DESC`,
		d.name.Table, d.name.Database)
	if err != nil {
		return err
	}
	for _, index := range indexes {
		name := index[0]
		isPrimary := index[1] == "pk"
		isPartial := index[2] != "0"
		rows, err := d.tables.query("SELECT name FROM pragma_index_info(%s, %s) ORDER BY seqno", name, d.name.Database)
		if err != nil {
			return err
		}
		columns := slices.Concat(rows...)
		switch {
		case isPrimary: // so its column is not the rowid
			for i := range d.Columns {
				d.Columns[i].Identity = false
			}
		case isPartial || slices.Contains(columns, ""):
			d.Unsupported = "the unique index " + sqltext.QuoteName(name)
		default:
			d.Unique = append(d.Unique, columns)
		}
	}
	return nil
}

func (d *description) readForeignKeys() error {
	rows, err := d.tables.query(
		`SELECT seq, "table", "from", "to", on_update, on_delete FROM pragma_foreign_key_list(%s, %s) ORDER BY id DESC, seq`,
		d.name.Table, d.name.Database)
	for _, row := range rows {
		isFirst := row[0] == "0"
		parent := row[1]
		from := row[2]
		to := row[3]
		if isFirst {
			acts := func(action string) bool { return action != "NO ACTION" && action != "RESTRICT" }
			d.ForeignKeys = append(d.ForeignKeys, privatedb.UserForeignKey{
				Parent: d.sibling(parent), Cascades: slices.ContainsFunc(row[4:], acts),
			})
		}
		key := &d.ForeignKeys[len(d.ForeignKeys)-1]
		key.Columns = append(key.Columns, from)
		if to != "" {
			key.Referenced = append(key.Referenced, to)
		}
	}
	return err
}

// sibling returns the name of a table in the same database, as that spells it.
func (d *description) sibling(table string) privatedb.UserName {
	for _, o := range d.tables.objects {
		if o.kind == "table" && o.Database == d.name.Database && strings.EqualFold(o.Table, table) {
			return o.UserName
		}
	}
	return privatedb.UserName{Database: d.name.Database, Table: table}
}

func (d *description) readReferrers() error {
	for _, o := range d.tables.objects {
		if o.Database != d.name.Database || !o.isStoredTable() || !strings.Contains(strings.ToUpper(o.sql), "REFERENCES") {
			continue
		}
		rows, err := d.tables.query(`SELECT 1 FROM pragma_foreign_key_list(%s, %s) WHERE "table" = %s COLLATE NOCASE`,
			o.Table, o.Database, d.name.Table)
		if err != nil {
			return err
		}
		if len(rows) > 0 {
			d.Referrers = append(d.Referrers, o.UserName)
		}
	}
	return nil
}
