package store

import (
	"hash/maphash"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
)

// The most keys that a guard remembers, which bounds its memory.
const (
	mostHashes  = 1 << 21
	mostParents = 1 << 17
)

// guard checks one constraint for each row of a Loader. It remembers enough to spare most rows the probe,
// so that they can stay packed.
type guard struct {
	*probe
	key []byte

	// hashes has one for each key that the table has ever had, or is nil if that is not known.
	// A row with a new hash then has a new key.
	hashes map[uint64]struct{}
	seed   maphash.Seed
	// parents are keys of a foreign key that the parent was found to have.
	parents map[string]struct{}
	// What was remembered holds while the table and the parent have just this many changes.
	changes, parentChanges int64
}

func newGuard(p *probe) *guard {
	g := &guard{probe: p}
	switch {
	case p.Kind == catalog.ForeignKey:
		g.parents = map[string]struct{}{}
	case p.Kind.IsKey() && p.table.Heap.Len() == 0:
		g.hashes = map[uint64]struct{}{}
		g.seed = maphash.MakeSeed()
		g.changes = p.table.Heap.Changes()
	}
	return g
}

// check returns an error if the row that was last appended breaks the constraint.
func (g *guard) check(d *Database, row []scalar.Cell, rowid int64) error {
	g.key = g.key[:0]
	for _, column := range g.columns {
		g.key = g.table.Columns[column].Type.AppendKey(g.key, row[column])
	}
	if g.isNewKey() || g.hasKnownParent() {
		return nil
	}
	if err := g.ready(d); err != nil {
		return err
	}
	if err := g.probe.check(d, insertVerb, rowid, rowid); err != nil {
		return err
	}
	if g.parents != nil && len(g.parents) < mostParents {
		g.parents[string(g.key)] = struct{}{}
	}
	return nil
}

func (g *guard) isNewKey() bool {
	g.changes++ // for this row
	if g.hashes == nil {
		return false
	}
	if g.changes != g.table.Heap.Changes() || len(g.hashes) == mostHashes {
		g.hashes = nil
		return false
	}
	known := len(g.hashes)
	g.hashes[maphash.Bytes(g.seed, g.key)] = struct{}{}
	return len(g.hashes) > known
}

func (g *guard) hasKnownParent() bool {
	if g.parents == nil {
		return false
	}
	if changes := g.Parent.Heap.Changes(); changes != g.parentChanges {
		g.parentChanges = changes
		clear(g.parents)
	}
	_, isKnown := g.parents[string(g.key)]
	return isKnown
}
