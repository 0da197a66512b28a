package store

import (
	"strconv"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// orphanProbe is the query for a row of another table that still refers to a key, which no row has any longer.
type orphanProbe struct {
	catalog.Reference
	columns                 []int // of the key
	sql                     string
	childTerms, parentTerms []string
}

func (d *Database) orphanProbes(t *catalog.Table) ([]*orphanProbe, error) {
	references, err := d.catalog.References(t)
	if err != nil {
		return nil, err
	}
	var probes []*orphanProbe
	for _, reference := range references {
		if reference.Disabled {
			continue
		}
		p := &orphanProbe{Reference: reference, columns: t.Positions(reference.Referenced)}
		var key []scalar.Expr
		for i, column := range p.columns {
			key = append(key, scalar.Raw("?"+strconv.Itoa(i+1), t.Columns[column].Type))
		}
		var isReferred, isThere string
		isReferred, p.childTerms, err = d.hasRow(p.Child, p.Columns, key)
		if err != nil {
			return nil, err
		}
		isThere, p.parentTerms, err = d.hasRow(t, p.Referenced, key)
		if err != nil {
			return nil, err
		}
		p.sql = "SELECT 1 WHERE " + isReferred + " AND NOT " + isThere
		probes = append(probes, p)
	}
	return probes, nil
}

// ready lets p run, and reports whether it could find anything.
func (p *orphanProbe) ready(d *Database) (isNeeded bool, err error) {
	if err := d.catalog.Fill(p.Child); err != nil || p.Child.Heap.Len() == 0 {
		return false, err
	}
	if err := p.Child.Heap.Index(p.childTerms...); err != nil {
		return false, err
	}
	return true, p.Parent.Heap.Index(p.parentTerms...)
}

// check returns an error if a row that was changed or deleted is still referred to.
func (p *orphanProbe) check(d *Database, verb string, old []scalar.Cell) error {
	key := make([]scalar.Cell, len(p.columns))
	for i, column := range p.columns {
		key[i] = old[column]
	}
	return d.storage.Query(p.sql, key, 1, func([]scalar.Cell) error {
		if p.Cascades {
			return syntax.Unsupported(syntax.Pos{}, "the action of the foreign key of %s to %s", p.Child, p.Parent)
		}
		return syntax.Refused(syntax.Pos{}, conflict,
			`The %s statement conflicted with the REFERENCE constraint "%s" of table "%s".`, verb, p.Name, p.Child)
	})
}
