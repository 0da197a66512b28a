package store

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// define runs a statement that needs no translation.
func (s *Session) define(stmt syntax.Stmt) error {
	switch stmt := stmt.(type) {
	case *syntax.Ignored:
		if stmt.Warning != "" {
			s.db.catalog.Warn("%s", stmt.Warning)
		}
		return nil
	case *syntax.Use:
		s.frame().scope = catalog.Scope{Database: s.db.catalog.Database(stmt.Database.Name)}
		return nil
	case *syntax.SetOption:
		if stmt.Name == "ANSI_PADDING" {
			s.frame().unpadded = !stmt.On
		}
		return nil
	case *syntax.IdentityInsert:
		return s.setIdentityInsert(stmt)
	case *syntax.DeclareTable:
		return s.createTable(stmt.Table, stmt.TableDef)
	}
	s.noteChange()
	return s.defineObject(stmt)
}

func (s *Session) defineObject(stmt syntax.Stmt) error {
	names := s.db.catalog
	switch stmt := stmt.(type) {
	case *syntax.Truncate:
		return s.truncate(stmt.Table)
	case *syntax.CreateTable:
		return s.createTable(stmt.Table, stmt.TableDef)
	case *syntax.AlterAdd:
		return s.alter(stmt.Table, func(a alteration) error { return a.add(stmt.TableDef, !stmt.NoCheck) })
	case *syntax.AlterColumn:
		return s.alter(stmt.Table, func(a alteration) error { return a.alterColumn(stmt.Column) })
	case *syntax.AlterDrop:
		return s.alter(stmt.Table, func(a alteration) error { return a.drop(stmt.Items) })
	case *syntax.AlterCheck:
		return s.alter(stmt.Table, func(a alteration) error { return a.enable(stmt) })
	case *syntax.CreateIndex:
		return s.alter(stmt.Table, func(a alteration) error { return a.createIndex(stmt) })
	case *syntax.DropIndex:
		return s.dropIndex(stmt)
	case *syntax.CreateSchema:
		return names.CreateSchema(s.Scope().Database, stmt.Name)
	case *syntax.CreateDatabase:
		names.CreateDatabase(stmt.Name.Name)
		return nil
	case *syntax.CreateView:
		return s.createView(stmt)
	case *syntax.CreateProcedure:
		return names.Create(s.Scope(), stmt.Name, stmt.Mode, catalog.Object{Procedure: stmt})
	case *syntax.Drop:
		return s.dropAll(stmt)
	}
	return syntax.Unsupported(stmt.Position(), "this statement")
}

func (s *Session) truncate(name syntax.ObjectName) error {
	t, err := s.table(name)
	if err != nil {
		return err
	}
	references, err := s.db.catalog.References(t)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(references, func(r catalog.Reference) bool { return r.Child != t }) {
		return syntax.Refused(name.Pos, 4712,
			"Cannot truncate table '%s' because it is being referenced by a FOREIGN KEY constraint.", name)
	}
	s.db.noteCounter(t)
	storage.Remember(s.db.storage, &t.Counter)
	t.Counter = catalog.Counter{}
	s.db.catalog.NoteEmptied(t)
	return t.Heap.Clear()
}

// nameTable makes a new table known by a name.
func (s *Session) nameTable(name syntax.ObjectName, t *catalog.Table) error {
	f := s.frame()
	depth := len(s.frames) - 1
	switch {
	case name.IsVariable():
		if f.variables == nil {
			f.variables = map[string]*catalog.Table{}
		}
		f.variables[syntax.Fold(name.Name)] = t
		return nil
	case !isLocal(name):
		return s.db.catalog.Create(s.Scope(), name, syntax.Create, catalog.Object{Table: t})
	}
	if i := s.findTemporary(name.Name); i >= 0 && s.temporaries[i].depth == depth {
		return catalog.AlreadyExists(name.Pos, name.Name)
	}
	storage.Remember(s.db.storage, &s.temporaries)
	s.temporaries = append(slices.Clip(s.temporaries), temporary{t, depth})
	return nil
}

func (s *Session) createTable(name syntax.ObjectName, definition syntax.TableDef) error {
	t := s.db.catalog.NewTable(name.Name, nil)
	if err := s.nameTable(name, t); err != nil {
		return err
	}
	return alteration{s, t}.add(definition, true)
}

// createView checks a view as SQL Server does. What the run lacks for that matters only once the view is read.
func (s *Session) createView(stmt *syntax.CreateView) error {
	t := s.newTranslation(nil)
	t.onlyDefined = true
	in := catalog.Scope{Database: s.Scope().Database, Schema: stmt.Name.Schema}
	_, err := t.View(&query.View{Columns: stmt.Columns, Query: stmt.Query, Catalog: names{t, in}})
	err = excuse(t.assumed, err)
	if err != nil && (catalog.ErrorOf(err) == nil || sqlError(err) != nil) {
		return err
	}
	return s.db.catalog.Create(s.Scope(), stmt.Name, stmt.Mode, catalog.Object{View: stmt})
}

func (s *Session) dropAll(stmt *syntax.Drop) error {
	for _, name := range stmt.Names {
		if err := s.drop(stmt, name); err != nil {
			return err
		}
	}
	return nil
}

func (s *Session) drop(stmt *syntax.Drop, name syntax.ObjectName) error {
	switch {
	case stmt.Kind == syntax.DatabaseObject:
		return s.db.catalog.DropDatabase(name.Name)
	case stmt.Kind == syntax.SchemaObject:
		return s.db.catalog.DropSchema(s.Scope().Database, name)
	case stmt.Kind != syntax.TableObject || !isLocal(name):
		return s.db.catalog.Drop(s.Scope(), name, stmt.Kind, stmt.IfExists)
	}
	switch i := s.findTemporary(name.Name); {
	case i >= 0:
		return s.dropTemporary(i)
	case stmt.IfExists:
		return nil
	}
	return catalog.CannotDrop(name, stmt.Kind)
}
