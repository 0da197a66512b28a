package catalog

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
)

// listed is a row of sys.objects.
type listed struct {
	schema, name string
	id, parentID int64
	code         string // its type, such as U or PK

	table      *Table              // the table that it is or belongs to, if that is known
	user       *privatedb.UserName // or else the user's table that would serve
	view       *entry
	constraint *Constraint
}

const tableCode = "U"

func codeOfKind(kind syntax.ObjectKind) string {
	switch kind {
	case syntax.TableObject:
		return tableCode
	case syntax.ViewObject:
		return "V"
	case syntax.ProcedureObject:
		return "P"
	case syntax.FunctionObject:
		return "FN"
	case syntax.TriggerObject:
		return "TR"
	case syntax.SynonymObject:
		return "SN"
	case syntax.SequenceObject:
		return "SO"
	default:
		return ""
	}
}

func (k Kind) code() string {
	return [...]string{PrimaryKey: "PK", Unique: "UQ", ForeignKey: "F", Check: "C", Default: "D"}[k]
}

// inventName returns a name like those that SQL Server gives to a constraint that has none.
func (c *Catalog) inventName(t *Table, kind Kind) string {
	prefix := [...]string{PrimaryKey: "PK", Unique: "UQ", ForeignKey: "FK", Check: "CK", Default: "DF"}[kind]
	return fmt.Sprintf("%s__%.8s__%08X", prefix, t.name, c.nextSerial())
}

// listObjects returns the objects of a database, with their constraints.
func (c *Catalog) listObjects(d *Database) ([]listed, error) {
	var objects []listed
	for _, e := range c.visibleEntries(d) {
		code := codeOfKind(e.kind())
		if code == "" {
			continue
		}
		o := listed{schema: e.schema, name: e.name, id: e.id, code: code, table: e.object().Table}
		if e.object().View != nil {
			o.view = e
		}
		objects = append(objects, o)
		objects = c.appendConstraints(objects, e.database, o)
	}
	if d == c.tempdb() {
		objects = append(objects, c.listTemporaries()...)
	}
	names, err := c.user.list()
	for _, name := range names {
		if e := c.likelyEntry(d, name); e != nil {
			objects = append(objects, listed{schema: e.schema, name: e.name, id: e.id, code: tableCode, user: &name})
		}
	}
	return objects, err
}

// listTemporaries names each #table as SQL Server does: with underscores and a number, to fill a whole name.
func (c *Catalog) listTemporaries() []listed {
	var objects []listed
	for _, t := range c.Temporaries() {
		suffix := fmt.Sprintf("%012X", t.id)
		padding := strings.Repeat("_", max(nameLength-len(suffix)-utf8.RuneCountInString(t.name), 0))
		objects = append(objects, listed{
			schema: defaultSchema, name: t.name + padding + suffix, id: t.TemporaryID(), code: tableCode, table: t,
		})
	}
	return objects
}

func (c *Catalog) appendConstraints(objects []listed, d *Database, of listed) []listed {
	if of.table == nil {
		return objects
	}
	for _, k := range of.table.Constraints {
		if !k.Kind.IsIndex() {
			objects = append(objects, listed{
				schema: of.schema, name: k.Name, id: c.own(d, of.schema, k.Name).id, parentID: of.id,
				code: k.Kind.code(), table: of.table, constraint: &k,
			})
		}
	}
	return objects
}

// likelyEntry returns the entry of d that a table of the user's would serve for, going by its name alone, or nil.
func (c *Catalog) likelyEntry(d *Database, name privatedb.UserName) *entry {
	if d.isSystem || c.user.isClaimed(name) {
		return nil
	}
	parts := strings.Split(name.Table, ".")
	schema := defaultSchema
	switch {
	case len(parts) > 1:
		schema = parts[len(parts)-2]
	case isAttached(name):
		schema = name.Database
	}
	if len(parts) > 2 && !syntax.SameName(parts[0], d.Name) {
		return nil
	}
	e := c.own(d, schema, parts[len(parts)-1])
	homeless := c.unnamed().entries[e.key()]
	if best, _, _ := c.matchUserTable(e); best != name || e.isSettled() || homeless != nil && homeless.exists() {
		return nil
	}
	return e
}

// ObjectID is OBJECT_ID. The code of the type may be empty. It copies nothing, so it may run within a query.
func (c *Catalog) ObjectID(in Scope, name syntax.ObjectName, code string) (id int64, ok bool, err error) {
	if name.Database != "" && c.findDatabase(name.Database, false) == nil {
		return 0, false, nil
	}
	e := c.find(in, name)
	actual := codeOfKind(e.kind())
	if k := c.findConstraint(e); actual == "" && k != nil {
		actual = k.Kind.code()
	}
	if actual == "" && !e.isSettled() && !name.IsTemporary() {
		user, matches, err := c.matchUserTable(e)
		if err != nil {
			return 0, false, err
		}
		if matches && !c.user.isClaimed(user) {
			actual = tableCode
		}
	}
	code = strings.TrimSpace(code)
	return e.id, actual != "" && (code == "" || strings.EqualFold(code, actual)), nil
}

// findConstraint returns the constraint that has the name of e, or nil.
func (c *Catalog) findConstraint(e *entry) *Constraint {
	for _, other := range c.visibleEntries(e.database) {
		t := other.object().Table
		if t == nil || !syntax.SameName(other.schema, e.schema) {
			continue
		}
		for i := range t.Constraints {
			if k := &t.Constraints[i]; !k.Kind.IsIndex() && strings.EqualFold(k.Name, e.name) {
				return k
			}
		}
	}
	return nil
}

// CheckConstraintName returns an error if t cannot have a further constraint of this name.
func (c *Catalog) CheckConstraintName(t *Table, at syntax.Pos, name string) error {
	isTaken := t.Constraint(func(k Constraint) bool { return syntax.SameName(k.Name, name) }) >= 0
	if t.entry != nil && !isTaken {
		e := c.own(t.entry.database, t.entry.schema, name)
		isTaken = e.exists() || t.entry.database != c.unnamed() && c.findConstraint(e) != nil
	}
	if isTaken {
		return AlreadyExists(at, name)
	}
	return nil
}

// definitionOf returns the table that o is, which for one of the user's that is not copied yet has only its definition.
// It returns nil if that is not known.
func (c *Catalog) definitionOf(o listed) (*Table, error) {
	if o.user == nil {
		return o.table, nil
	}
	definition, err := c.user.source.Describe(*o.user)
	if e, ok := errors.AsType[*expr.Error](err); ok && e.Code == expr.CodeInput {
		return nil, nil // a broken view, say, which the package may well have nothing to do with
	}
	if err != nil {
		return nil, err
	}
	return c.defineUserTable(&userTable{name: *o.user, definition: definition}, make([]survey, len(definition.Columns)), nil), nil
}
