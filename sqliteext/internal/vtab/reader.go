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

	db      Connection
	started bool
	cursor  host.Cursor // nil once the scan has ended
	cells   []typebridge.Cell
}

// history is what one start leaves for the next.
type history struct {
	plan        plan
	overList    bool   // whether the plan's keys are the values of an IN after all
	first, last uint64 // digests of the arguments
	overlap     overlap

	// These have the rows for the last arguments, or are nil.
	index *index
	spool *spool
}

var seed = sync.OnceValue(maphash.MakeSeed)

// Open returns a Reader that has not started.
func (t *Table) Open(db Connection) *Reader {
	t.shared.planner = planner{} // the statement has been planned
	t.readers++
	t.fresh = &Reader{Table: t, db: db}
	return t.fresh
}

// Columns returns the columns that a row has cells for. The rowid follows them.
func (r *Reader) Columns() []int { return r.plan.columns }

func (r *Reader) width() int { return len(r.plan.columns) + 1 }

// Start begins a scan with the text and the values of a Plan. It keeps the memory of neither.
func (r *Reader) Start(planText string, values []typebridge.Cell) error {
	shared := r.Table.shared
	r.stop()
	r.started = true
	if r.Table.fresh == r {
		r.Table.fresh = nil
	}
	isFirst := r.plan.text == ""
	samePlan := r.plan.text == planText
	if !samePlan {
		shared.settle(r.db, "")
		r.plan = r.Table.parsePlan(planText)
		if err := r.checkForList(); err != nil {
			return err
		}
	}
	args, keys := values[:r.plan.arguments], values[r.plan.arguments:]
	call := digest(args)
	if isFirst {
		r.first = call
	}
	repeats := samePlan && call == r.last
	if !repeats {
		r.last = call
		r.forgetRows()
	}

	shared.writing.enter(r)
	defer shared.writing.leave(r)
	// One lookup streams. A second shows that this is a join, and worth an index.
	if (repeats || r.overList) && len(keys) > 0 && r.index == nil {
		cursor, err := r.scan(args)
		if err != nil {
			return err
		}
		r.index, err = newIndex(r.db, cursor, r.width(), r.plan.keys)
		if err != nil {
			return err
		}
	}
	if r.index != nil && !r.index.tooLarge {
		return r.lookUp(keys)
	}
	cursor, err := r.scan(args)
	if err != nil {
		return err
	}
	r.cursor = cursor
	return nil
}

func (r *Reader) forgetRows() {
	r.spool.close()
	r.spool = nil
	r.index = nil
}

func (r *Reader) scan(args []typebridge.Cell) (host.Cursor, error) {
	if r.spool != nil {
		return &spoolCursor{spool: r.spool}, nil
	}
	r.overlap = overlap{watching: r.overlap.watching}
	// SQLite drops a rowid that an earlier branch of an OR gave, so the rows for other arguments are numbered far away.
	lastRowid := int64((r.last ^ r.first) >> 2)
	return r.Table.scan(r.db, args, r.plan.columns, lastRowid)
}

func (r *Reader) lookUp(keys []typebridge.Cell) error {
	found := r.index.find(keys)
	r.overlap.found = false // the index has all rows already
	r.cursor = found
	if r.overList {
		return found.checkIdentical(keys)
	}
	return nil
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
func (r *Reader) Next() ([]typebridge.Cell, error) {
	if r.cursor == nil {
		return nil, nil
	}
	r.Table.shared.writing.enter(r)
	defer r.Table.shared.writing.leave(r)
	var err error
	r.cells, err = r.cursor.Next(r.cells[:0])
	if err == nil && r.overlap.found && r.spool == nil {
		err = r.readAhead()
	}
	if err != nil || len(r.cells) == 0 {
		r.stop()
	}
	return r.cells, err
}

// readAhead reads all rows before the statement writes any, and goes on from the copy.
func (r *Reader) readAhead() (err error) {
	r.spool = new(spool)
	if err := r.spool.fill(r.db, r.cells, r.cursor, r.width()); err != nil {
		return err
	}
	r.stop()
	r.cursor = &spoolCursor{spool: r.spool}
	r.cells, err = r.cursor.Next(nil)
	return err
}

func (r *Reader) stop() {
	cursor := r.cursor
	if cursor == nil {
		return
	}
	r.cursor = nil
	r.cells = nil
	cursor.Close()
}

// Close ends any scan. Each time that it evaluates a subquery, an older SQLite opens a new cursor and then closes the
// one before, so the history passes to a Reader that has just been opened. Only the same plan can make use of it.
func (r *Reader) Close() {
	t := r.Table
	t.shared.planner = planner{} // what the scan has prepared says nothing of the next statement
	t.readers--
	if t.fresh == r {
		t.fresh = nil
	}
	if heir := t.fresh; heir != nil && r.started && heir.plan.text == "" {
		heir.history = r.history
		r.history = history{}
	}
	if r.overlap.watching {
		t.shared.writing.watchers--
	}
	r.stop()
	r.forgetRows()
}
