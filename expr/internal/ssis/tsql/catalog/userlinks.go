package catalog

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// The foreign keys between the user's tables are followed only when a change needs them, as each means a copy.

// linkParents gives a Copied table its foreign keys.
func (c *Catalog) linkParents(t *Table) error {
	if t.linked {
		return nil
	}
	var keys []Constraint
	for _, k := range t.user.definition.ForeignKeys {
		if !slices.Contains(c.user.names, k.Parent) {
			parent := showUserName(k.Parent) + ", to which " + showUserName(t.user.name) + " refers,"
			return syntax.Missing(syntax.Pos{}, "table", parent)
		}
		parent, err := c.loadUserTable(k.Parent, nil)
		if err != nil {
			return err
		}
		referenced := k.Referenced
		if len(referenced) == 0 {
			referenced = parent.user.definition.PrimaryKey
		}
		if len(referenced) != len(k.Columns) || slices.Contains(parent.Positions(referenced), -1) {
			return syntax.Unsupported(syntax.Pos{}, "the foreign key of your table %s to columns that %s lacks",
				showUserName(t.user.name), showUserName(k.Parent))
		}
		keys = append(keys, Constraint{
			Kind: ForeignKey, Columns: k.Columns, Parent: parent, Referenced: referenced, Cascades: k.Cascades,
		})
	}
	storage.Remember(c.db, &t.Definition)
	t.linked = true
	t.Constraints = slices.Clip(t.Constraints)
	for _, k := range keys {
		c.AddConstraint(t, k)
	}
	if len(keys) > 0 {
		c.changed()
	}
	return nil
}

// linkReferrers makes sure that the user's tables that refer to t are among its children.
func (c *Catalog) linkReferrers(t *Table) error {
	if t.Origin != Copied {
		return nil
	}
	for _, name := range t.user.definition.Referrers {
		child, err := c.loadUserTable(name, nil)
		if err != nil {
			return err
		}
		if err := c.linkParents(child); err != nil {
			return err
		}
	}
	return nil
}
