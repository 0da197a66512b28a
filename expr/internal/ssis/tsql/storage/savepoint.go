package storage

import (
	"errors"
	"slices"
	"strconv"
)

// Savepoint is a moment to which the rows, and whatever was given to Remember, can return.
//
// Savepoints need not end in the order of their nesting, as a transaction may outlast the task that began it.
// SQLite hears of one only before the next change of its own tables.
type Savepoint struct {
	db      *DB
	restore map[any]func() // by the address of what changed before the next savepoint began
	ended   bool           // it is held only because a later one has not ended
}

// errRolledBack is for a use of the database after SQLite gave up the run's transaction.
var errRolledBack = errors.New("the database of the run was lost, after an interrupt or for lack of space")

// Begin returns a Savepoint, which must be ended by Keep or Undo.
func (db *DB) Begin() *Savepoint {
	p := &Savepoint{db: db}
	db.period++
	db.savepoints = append(db.savepoints, p)
	return p
}

// Remember must be called before *state changes, so that Undo can restore it.
// The copy is shallow: a slice in it may be appended to, but its elements must stay as they are.
func Remember[T any](db *DB, state *T) {
	if len(db.savepoints) == 0 {
		return
	}
	p := db.savepoints[len(db.savepoints)-1]
	if p.restore[state] != nil {
		return
	}
	if p.restore == nil {
		p.restore = map[any]func(){}
	}
	saved := *state
	p.restore[state] = func() { *state = saved }
}

func savepointName(depth int) string { return "p" + strconv.Itoa(depth) }

func (db *DB) beginSavepoints() error {
	if !db.conn.InTransaction() {
		return errRolledBack
	}
	for ; db.begun < len(db.savepoints); db.begun++ {
		if _, err := db.exec("SAVEPOINT " + savepointName(db.begun)); err != nil {
			return err
		}
	}
	return nil
}

// Keep ends p, and leaves its changes to the savepoint before it. It does nothing if p has ended.
func (p *Savepoint) Keep() error {
	db := p.db
	db.period++
	p.ended = true
	for last := len(db.savepoints) - 1; last >= 0 && db.savepoints[last].ended; last-- {
		if last > 0 {
			db.savepoints[last-1].inherit(db.savepoints[last])
		}
		db.savepoints = db.savepoints[:last]
	}
	if db.begun <= len(db.savepoints) {
		return nil
	}
	db.begun = len(db.savepoints)
	_, err := db.exec("RELEASE " + savepointName(db.begun))
	return err
}

func (p *Savepoint) inherit(later *Savepoint) {
	if p.restore == nil {
		p.restore = later.restore
		return
	}
	for state, restore := range later.restore {
		if p.restore[state] == nil {
			p.restore[state] = restore
		}
	}
}

// Undo takes back every change since p began, and ends p. Later savepoints then begin at that moment too.
// It does nothing if p has ended.
func (p *Savepoint) Undo() error {
	if p.ended {
		return nil
	}
	db := p.db
	depth := slices.Index(db.savepoints, p)
	for _, later := range slices.Backward(db.savepoints[depth:]) {
		for _, restore := range later.restore {
			restore()
		}
		later.restore = nil
	}
	if depth < db.begun {
		db.begun = depth + 1
		if _, err := db.exec("ROLLBACK TO " + savepointName(depth)); err != nil {
			return err
		}
	}
	return p.Keep()
}

// Fail is Undo for the error that led to it, which it returns unless undoing fails for a reason of its own.
func (p *Savepoint) Fail(cause error) error {
	// After an interrupt SQLite has undone everything itself.
	if err := p.Undo(); err != nil && p.db.conn.InTransaction() && p.db.interrupted() == nil {
		return err
	}
	return cause
}

// Atomically runs do, and takes its changes back if it fails.
func (db *DB) Atomically(do func() error) error {
	p := db.Begin()
	if err := do(); err != nil {
		return p.Fail(err)
	}
	return p.Keep()
}
