package vtab

import (
	"hash/maphash"
	"sync"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Reader is one of SQLite's cursors. A statement may start it many times: for each row of a join, or each branch of an OR.
type Reader struct {
	Table *Table
	history

	started bool
	cursor  host.Cursor // nil once the scan has ended
	cells   []typebridge.Cell
}

// history is what one start leaves for the next.
type history struct {
	plan        plan
	first, last uint64 // digests of the arguments
	index       *index
}

var seed = sync.OnceValue(maphash.MakeSeed)

// Open returns a Reader that has not started.
func (t *Table) Open() *Reader {
	t.fresh = &Reader{Table: t}
	return t.fresh
}

// Columns returns the columns that a row has cells for. The rowid follows them.
func (r *Reader) Columns() []int { return r.plan.columns }

// Start begins a scan with the text and the values of a Plan. It keeps the memory of neither.
func (r *Reader) Start(db host.Database, planText string, values []typebridge.Cell) (err error) {
	r.stop()
	if r.started = true; r.Table.fresh == r {
		r.Table.fresh = nil
	}
	isFirst, repeats := r.plan.text == "", r.plan.text == planText
	if !repeats {
		r.plan = r.Table.parsePlan(planText)
	}
	args, keys := values[:r.plan.arguments], values[r.plan.arguments:]
	call := digest(args)
	if repeats = repeats && call == r.last; !repeats {
		r.last, r.index = call, nil
	}
	if isFirst {
		r.first = call
	}
	// SQLite drops a rowid that an earlier branch of an OR gave, so the rows for other arguments are numbered far away.
	scan := func() (host.Cursor, error) { return r.Table.scan(db, args, r.plan.columns, int64((call^r.first)>>2)) }
	// One lookup streams. A second shows that this is a join, and worth an index.
	if repeats && len(keys) > 0 && r.index == nil {
		if r.index, err = newIndex(db, scan, len(r.plan.columns)+1, r.plan.keys); err != nil {
			return err
		}
	}
	if r.index != nil && !r.index.tooLarge {
		r.cursor = r.index.find(keys)
		return nil
	}
	cursor, err := scan()
	if err == nil {
		r.cursor = cursor
	}
	return err
}

func digest(args []typebridge.Cell) uint64 {
	var h maphash.Hash
	h.SetSeed(seed())
	for _, arg := range args {
		maphash.WriteComparable(&h, arg)
	}
	return h.Sum64()
}

// Next returns some more rows, which last until the next call, and none at the end.
func (r *Reader) Next() (_ []typebridge.Cell, err error) {
	if r.cursor == nil {
		return nil, nil
	}
	if r.cells, err = r.cursor.Next(r.cells[:0]); err != nil || len(r.cells) == 0 {
		r.stop()
	}
	return r.cells, err
}

func (r *Reader) stop() {
	if cursor := r.cursor; cursor != nil {
		r.cursor, r.cells = nil, nil
		cursor.Close()
	}
}

// Close ends any scan. For each run of a subquery, an older SQLite opens a new cursor and then closes the one before,
// so the history passes to a Reader that has just been opened. Only the same plan can make use of it.
func (r *Reader) Close() {
	if heir := r.Table.fresh; heir == r {
		r.Table.fresh = nil
	} else if heir != nil && r.started {
		heir.history = r.history
	}
	r.stop()
}
