package component

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// cacheTransform passes its rows on, and fills a Cache connection manager with them once the last has come.
type cacheTransform struct {
	*Context
	kept keeper
	out  *Output

	index []*Column
	key   keyMaker
	seen  map[string]bool // nil unless a repeated key is an error
}

func newCacheTransform(c *Context) (Component, error) {
	if c.Saved.Connection == nil {
		return nil, missingConnection("Cache")
	}
	t := &cacheTransform{Context: c, out: c.Main()}
	for _, saved := range c.inputColumns() {
		from, err := c.read(0, saved.Lineage)
		if err != nil {
			return nil, err
		}
		name := from.Name
		if saved.External != nil {
			name = saved.External.Name
		}
		name = cmp.Or(saved.Get("CacheColumnName"), name)
		t.kept.addColumn(name, from)
		if c.Saved.Connection.IsIndexColumn(name) {
			t.index = append(t.index, from)
			t.key.addExact(from)
		}
	}
	if c.Saved.Flag("TreatDuplicateKeysAsError") && len(t.index) > 0 {
		t.seen = map[string]bool{}
	}
	return t, nil
}

func missingConnection(kind string) error {
	return newError(expr.CodeInput, "If it belongs to the project, put its .conmgr file beside the package",
		"its %s connection manager is missing", kind)
}

func (t *cacheTransform) Take(int) error {
	if t.seen != nil && t.repeatsKey() {
		err := diag.New(diag.Code(expr.CodeInput), diag.None, "the row repeats a key of the cache, where %s", t.showValues(t.index))
		return t.failWith(err.Advise("Remove it, as TreatDuplicateKeysAsError is set"))
	}
	t.kept.keep(t.Context)
	t.out.send()
	return nil
}

func (t *cacheTransform) repeatsKey() bool {
	const entrySize = 32
	key := t.key.of(t.Row.Slots)
	if t.seen[key] {
		return true
	}
	t.Host.Hold(entrySize + len(key))
	t.seen[strings.Clone(key)] = true
	return false
}

// failWith fails the current row. The component has no disposition that could save it.
func (t *cacheTransform) failWith(err *diag.Error) error {
	var row outcome
	t.fail(&row, &failurePoint{numbers: ownNumber}, err)
	return t.divert(&row)
}

func (t *cacheTransform) WaitsFor() int { return t.untilEnd() }

func (t *cacheTransform) Give() (bool, error) {
	caches, name := t.Env.Caches, t.Saved.Connection.Name
	if caches == nil {
		return false, nil
	}
	// Only a whole run knows which flows SSIS would run.
	if first := caches.Claim(t.Saved).Place.String(); first != t.Saved.Place.String() && t.Env.TableWriter != nil {
		t.Row.origin = origin{}
		err := diag.New(diag.Code(expr.CodeInput), diag.None,
			"the cache %s has been filled by %s, and SSIS allows no second writer", quote(name), first)
		return false, t.failWith(err.Advise("Give each Cache Transform a connection manager of its own"))
	}
	caches.Put(name, &t.kept.rows)
	return false, nil
}

// ReadsCache reports whether a component is a Lookup whose reference is a Cache connection manager.
func ReadsCache(saved *model.Component) bool {
	return saved.Kind == model.Lookup && saved.Connection != nil && saved.Connection.Kind == "CACHE"
}

// openCache returns the rows of a Lookup's cache, or says in the error for its missing table that there are none.
func (c *Context) openCache(request external.Request, noTable *expr.Error) (external.Table, error) {
	name := c.Saved.Connection.Name
	if c.Env.Caches == nil || c.Env.Caches.Get(name) == nil {
		return nil, newError(expr.CodeInput, noTable.Cure,
			"no Cache Transform has filled its cache %s, and a cache file is not read", quote(name))
	}
	table := &cachedTable{rows: c.Env.Caches.Get(name)}
	for _, wanted := range request.Columns {
		at := slices.IndexFunc(table.rows.Columns, func(has external.Column) bool {
			return strings.EqualFold(has.Name, wanted.Name)
		})
		if at < 0 {
			return nil, newError(expr.CodeInput, "Map it in the Cache Transform",
				"its cache has no column %s", quote(wanted.Name))
		}
		table.positions = append(table.positions, at)
	}
	return table, nil
}

// cachedTable reads the rows of a cache.
type cachedTable struct {
	rows      *external.Rows
	positions []int
	next      int
}

func (t *cachedTable) Next(row *external.Row) error {
	if t.next == len(t.rows.Values) {
		return io.EOF
	}
	for i, at := range t.positions {
		row.Cells[i] = t.rows.Values[t.next][at]
	}
	t.next++
	row.Number = int64(t.next)
	return nil
}

func (*cachedTable) IsFiltered() bool { return false }

func (*cachedTable) Close() {}
