package store

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// The cells of a row of a query.Change.
const (
	rowidCell = iota
	clauseCell
	firstValueCell
)

// change is a translated UPDATE, DELETE or MERGE.
type change struct {
	*rules
	verb    string
	sql     string
	width   int // of a row of sql
	carried int // the last cells of such a row
	clauses []*clause
	orphans []*orphanProbe
	outputs *outputs

	neededOrphans []*orphanProbe // for this run
}

// clause is what a change does to some of its rows.
type clause struct {
	query.Clause
	cells   []int // for each of Assigned, its place in a row of the change
	columns []int // Assigned, and then Defaults

	insertion *insertion // of an insert
	probes    []*probe   // of an update

	pending []scalar.Cell // rows of arguments that SQLite has not been given yet
	changed rowidSet
}

const mergeVerb = "MERGE"

func (t *translation) change(stmt syntax.Stmt) (program, error) {
	var translated *query.Change
	var outputs []*syntax.Output
	var err error
	c := &change{}
	switch stmt := stmt.(type) {
	case *syntax.Update:
		c.verb = string(syntax.UpdateAction)
		outputs = stmt.Outputs
		translated, err = t.Update(stmt)
	case *syntax.Delete:
		c.verb = string(syntax.DeleteAction)
		outputs = stmt.Outputs
		translated, err = t.Delete(stmt)
	case *syntax.Merge:
		c.verb = mergeVerb
		outputs = stmt.Outputs
		translated, err = t.Merge(stmt)
	}
	if err != nil {
		return program{}, err
	}
	if err := c.adopt(t.session, translated); err != nil {
		return program{}, err
	}
	c.outputs, err = t.newOutputs(c.table, outputs, translated.Outputs, c.carried)
	if err != nil {
		return program{}, err
	}
	if t.deletesEverything(stmt) {
		t.reads = nil
		return program{ready: c.ready, run: c.deleteAll}, nil
	}
	return program{ready: c.ready, run: c.run}, nil
}

// deletesEverything reports whether a statement is a plain DELETE of a table.
func (t *translation) deletesEverything(stmt syntax.Stmt) bool {
	d, ok := stmt.(*syntax.Delete)
	if !ok || d.With != nil || d.Top != nil || d.Outputs != nil || d.From != nil || d.Where != nil {
		return false
	}
	found, err := t.session.relation(t.session.Scope(), d.Target)
	return err == nil && found.Table != nil
}

func (c *change) adopt(s *Session, translated *query.Change) (err error) {
	t := tableOf(translated.Table)
	c.rules, err = s.db.rulesOf(t)
	if err != nil {
		return err
	}
	c.sql = translated.SQL
	c.carried = translated.Carried
	c.width = firstValueCell + len(translated.Columns) + c.carried
	deletes := false
	var updated []int
	for _, from := range translated.Clauses {
		k := &clause{Clause: from, columns: slices.Concat(from.Assigned, from.Defaults)}
		for _, column := range k.Assigned {
			k.cells = append(k.cells, firstValueCell+slices.Index(translated.Columns, column))
		}
		switch k.Action {
		case syntax.InsertAction:
			k.insertion, err = s.newInsertion(t, k.Assigned)
		case syntax.UpdateAction:
			err = checkUpdatable(t, k.columns)
			k.probes = c.forUpdated(k.columns)
			updated = append(updated, k.columns...)
		case syntax.DeleteAction:
			deletes = true
		}
		if err != nil {
			return err
		}
		c.clauses = append(c.clauses, k)
	}
	c.orphans, err = s.db.orphanProbes(t)
	c.orphans = slices.DeleteFunc(c.orphans, func(p *orphanProbe) bool { return !deletes && !overlaps(p.columns, updated) })
	return err
}

func checkUpdatable(t *catalog.Table, columns []int) error {
	for _, i := range columns {
		switch column := t.Columns[i]; {
		case column.Identity != nil:
			return syntax.Refused(syntax.Pos{}, 8102, "Cannot update identity column '%s'.", column.Name)
		case column.Computed != nil:
			return computedError(column)
		}
	}
	return nil
}

func (c *change) ready() error {
	if err := c.db.catalog.Fill(c.table); err != nil {
		return err
	}
	for _, k := range c.clauses {
		if k.insertion != nil {
			if err := k.insertion.ready(); err != nil {
				return err
			}
		}
		if err := c.db.readyProbes(k.probes); err != nil {
			return err
		}
	}
	c.neededOrphans = c.neededOrphans[:0]
	for _, p := range c.orphans {
		isNeeded, err := p.ready(c.db)
		if err != nil {
			return err
		}
		if isNeeded {
			c.neededOrphans = append(c.neededOrphans, p)
		}
	}
	return c.outputs.ready()
}

func (c *change) deleteAll(args []scalar.Cell, out Output) (int64, error) {
	c.db.catalog.NoteEmptied(c.table)
	if len(c.neededOrphans) > 0 {
		return c.run(args, out)
	}
	count := c.table.Heap.Len()
	return count, c.table.Heap.Clear()
}
