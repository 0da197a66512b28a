package catalog

import (
	"fmt"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// Found is an object, with where it was found.
type Found struct {
	Object
	Name  syntax.ObjectName
	Scope Scope // for the names in a view or a procedure
}

func (e *entry) found() Found {
	return Found{Object: e.object(), Name: e.fullName(), Scope: Scope{e.database, e.schema}}
}

// Relation returns the table or the view that a name refers to. A table must be given to Fill before its rows are used.
func (c *Catalog) Relation(in Scope, name syntax.ObjectName) (Found, error) {
	if isSystemName(name) && !in.Database.isWorkbook {
		return c.systemView(in, name)
	}
	e := c.find(in, name)
	if err := e.checkUsable(name.Pos); err != nil {
		return Found{}, err
	}
	if !e.isSettled() && !name.IsTemporary() {
		if err := c.give(e); err != nil {
			return Found{}, syntax.At(name.Pos, err)
		}
	}
	if kind := e.kind(); kind != syntax.TableObject && kind != syntax.ViewObject {
		return Found{}, InvalidName(name)
	}
	return e.found(), nil
}

// InvalidName returns the error for a table that is known not to exist.
func InvalidName(name syntax.ObjectName) error {
	return syntax.Refused(name.Pos, 208, "Invalid object name '%s'.", name)
}

// give finds a table for a name that no SQL has defined, or returns the error for its absence.
func (c *Catalog) give(e *entry) error {
	t, hint, err := c.claimUserTable(e)
	if err != nil {
		return err
	}
	if others := c.namesakes(e, func(other *entry) bool { return other.made.Table != nil }); hint == "" && len(others) > 0 {
		hint = fmt.Sprintf("the one in the database %s is another table", others[0].database.Name)
	}
	if t == nil {
		saved := c.savedColumns(e)
		if len(saved) == 0 {
			missing := syntax.Missing(syntax.Pos{}, "table", e.String())
			if hint != "" {
				missing.Message += "; " + hint
			}
			return missing
		}
		if i := slices.IndexFunc(saved, func(column Column) bool { return column.Type.Kind == scalar.Null }); i >= 0 {
			return syntax.Unsupported(syntax.Pos{}, "the type of the column %s of the table %s", saved[i].Name, e)
		}
		if hint != "" {
			c.Warn("the table %s starts empty, with the columns that a destination has saved; %s", e, hint)
		}
		t = c.NewTable(e.name, slices.Clone(saved))
		t.Origin = Assumed
	}
	t.entry = e
	e.given = t
	c.changed()
	return nil
}

// Announce notes the columns that a destination has saved for a table. One whose type is outside the subset has none.
func (c *Catalog) Announce(in Scope, name syntax.ObjectName, columns []Column) {
	d, schema := c.qualify(in, name)
	e := c.own(d, schema, name.Name)
	e.saved = mergeColumns(e.saved, columns)
}

// mergeColumns adds the columns that known lacks.
func mergeColumns(known, more []Column) []Column {
	for _, column := range more {
		if indexOfColumn(known, column.Name) < 0 {
			known = append(known, column)
		}
	}
	return known
}

func (c *Catalog) savedColumns(e *entry) []Column {
	if homeless := c.unnamed().entries[e.key()]; homeless != nil && homeless != e && !e.database.isSystem {
		return mergeColumns(slices.Clone(e.saved), homeless.saved)
	}
	if len(e.saved) == 0 && e.database == c.unnamed() {
		if others := c.namesakes(e, func(other *entry) bool { return len(other.saved) > 0 }); len(others) == 1 {
			return others[0].saved
		}
	}
	return e.saved
}

// Procedure returns the procedure that a name refers to.
func (c *Catalog) Procedure(in Scope, name syntax.ObjectName) (Found, error) {
	e := c.find(in, name)
	if err := e.checkUsable(name.Pos); err != nil {
		return Found{}, err
	}
	switch {
	case e.kind() == syntax.ProcedureObject:
		return e.found(), nil
	case e.exists():
		return Found{}, syntax.Refused(name.Pos, 2809,
			"The request for procedure '%s' failed because '%[1]s' is a %s object.", e.name, e.kind())
	case e.made.dropped:
		return Found{}, syntax.Refused(name.Pos, 2812, "Could not find stored procedure '%s'.", name)
	}
	return Found{}, syntax.Missing(name.Pos, "procedure", e.String())
}

// Create gives a name to a new object, or for ALTER to a new version of one.
func (c *Catalog) Create(in Scope, name syntax.ObjectName, mode syntax.CreateMode, o Object) error {
	e := c.place(in, name)
	if mode != syntax.Create {
		e = c.find(in, name)
	}
	old := e.object()
	// That a table was assumed does not show that it was there.
	isFree := old.Kind() == "" || old.Table != nil && old.Table.Origin == Assumed && old.Table.Heap.Len() == 0
	switch {
	case isFree && mode == syntax.Alter && e.made.dropped:
		return InvalidName(name)
	case !isFree && mode == syntax.Create:
		return AlreadyExists(name.Pos, name.Name)
	case !isFree && old.Kind() != o.Kind():
		return syntax.Refused(name.Pos, 2010, "Cannot perform alter on '%s' because it is an incompatible object type.", name)
	}
	if !e.database.isWorkbook {
		e.name = name.Name // as it is defined, rather than as it was first asked for
	}
	if o.Table != nil {
		o.Table.entry = e
		c.NoteEmptied(o.Table)
	}
	c.define(e, definition{Object: o})
	return nil
}

// Drop drops a table, a view or a procedure.
func (c *Catalog) Drop(in Scope, name syntax.ObjectName, kind syntax.ObjectKind, ifExists bool) error {
	e := c.find(in, name)
	if kind == syntax.TableObject && !e.isSettled() && !name.IsTemporary() {
		if err := c.give(e); err != nil && !isMissing(err, e) {
			return err
		}
	}
	switch {
	case e.kind() == kind:
	case kind == syntax.ViewObject && e.given != nil && e.object().Table == e.given: // it may stand for a view
	case e.exists():
		return syntax.Refused(name.Pos, 3705, "Cannot use DROP %s with '%s' because '%[2]s' is a %s.", kind, name, e.kind())
	case (e.made.dropped || name.IsTemporary()) && !ifExists:
		return CannotDrop(name, kind)
	case !ifExists && !e.exists():
		c.Warn("the %s %s is dropped but not known, so the run takes it to have existed", kind, e)
	}
	if t := e.object().Table; t != nil {
		if err := c.checkUnreferenced(t, name); err != nil {
			return err
		}
		if err := c.Discard(t); err != nil {
			return err
		}
	}
	c.define(e, definition{dropped: true})
	return nil
}

// CannotDrop returns the error for dropping what is known not to exist.
func CannotDrop(name syntax.ObjectName, kind syntax.ObjectKind) error {
	return syntax.Refused(name.Pos, 3701,
		"Cannot drop the %s '%s', because it does not exist or you do not have permission.", kind, name)
}

func (c *Catalog) checkUnreferenced(t *Table, name syntax.ObjectName) error {
	references, err := c.References(t)
	if slices.ContainsFunc(references, func(r Reference) bool { return r.Child != t }) {
		return syntax.Refused(name.Pos, 3726,
			"Could not drop object '%s' because it is referenced by a FOREIGN KEY constraint.", name)
	}
	return err
}

// Peek returns what SQL has made under a name, if anything.
func (c *Catalog) Peek(in Scope, name syntax.ObjectName) Found { return c.find(in, name).found() }

// Tables returns every table but the temporary ones, by database and then in the order first named.
func (c *Catalog) Tables() []*Table {
	var tables []*Table
	for _, d := range c.databases {
		for _, e := range d.ordered {
			if t := e.object().Table; t != nil && e.made.unusable == nil && !e.fullName().IsTemporary() {
				tables = append(tables, t)
			}
		}
	}
	return tables
}
