package vtab

import (
	"math"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Registry keeps what each CREATE VIRTUAL TABLE made.
//
// SQLite connects to a table anew whenever it reads the schema again, and the table must then be what it was,
// even if its file is gone. The same holds after a DROP that was rolled back. But SQLite does not say what became
// of a DROP within a transaction, so such a table is kept until a later call finds the transaction over.
type Registry struct {
	creations []*creation // the oldest first
	unsettled bool        // whether any of them is
	families  int         // how many were made
	making    *creation   // whose module's Create is running
}

// creation is what one CREATE VIRTUAL TABLE made.
type creation struct {
	module *Module
	args   []string
	names  []string // all that it has had, as a rename can be rolled back; the last is the newest
	table  *Table
	family *family // or nil

	dropped   bool // by a DROP that may have been rolled back
	unsettled bool // whether a transaction has made or dropped it, and the schema was not read since that ended
	orphaned  bool // whether SQLite read the schema again while it was being made

	// These hold only while the transaction that made it lasts.
	uncommitted bool
	enclosing   int // how many open savepoints are older than it; unknown until a newer one begins
	savepoints  int // how many are open
}

const unknown = math.MaxInt

func (c *creation) name() string { return c.names[len(c.names)-1] }

// Connect returns the table that SQLite asks a module for, and makes it if the statement at hand creates it.
// It calls declare, which tells SQLite of the columns.
func (s *Shared) Connect(db Connection, m *Module, schema, name string, args []string, declare func(*Table) error) error {
	if err := m.check(schema, args); err != nil {
		return err
	}
	if _, err := db.Files(); err != nil {
		return err
	}
	if s.making != nil && s.making.name() == name {
		s.making.orphaned = true
		return host.ErrSchemaChanged
	}
	if member, isMember := s.member(m, args); isMember {
		return declare(member)
	}
	if s.making == nil && isCreating(db, m, args) {
		return s.create(db, m, name, args, declare)
	}
	c, err := s.find(db, m, name, args)
	switch {
	case err != nil:
		return err
	case c != nil:
		return declare(c.table)
	case m.CreateFamily != nil:
		return declare(s.lostTable(m))
	}
	return s.create(db, m, name, args, declare)
}

// isCreating tells xCreate from xConnect. They must be one function, or SQLite would not
// even ask a module that is called as a function, and we could not say what to write instead.
func isCreating(db Connection, m *Module, args []string) bool {
	return slices.ContainsFunc(db.Active(), func(a Active) bool { return a.createsVirtualTable() && m.isUsedIn(a.SQL, args) })
}

// isUsedIn reports whether some SQL names the module and has these arguments.
func (m *Module) isUsedIn(sql string, args []string) bool {
	lacks := func(argument string) bool { return !strings.Contains(sql, argument) }
	return strings.Contains(strings.ToLower(sql), m.Name) && !slices.ContainsFunc(args, lacks)
}

func (s *Shared) create(db Connection, m *Module, name string, args []string, declare func(*Table) error) error {
	s.settle(db, name)
	c := &creation{module: m, args: args, names: []string{name}, uncommitted: true, enclosing: unknown}
	outer := s.making
	s.making = c
	s.creations = append(s.creations, c)
	made := false
	defer func() {
		s.making = outer
		if !made {
			s.remove(c)
		}
	}()
	if err := s.callModule(db, c); err != nil {
		return err
	}
	if err := c.checkNotOrphaned(db); err != nil {
		return err
	}
	if err := declare(c.table); err != nil {
		return err
	}
	if err := c.createMembers(db); err != nil {
		return err
	}
	made = true
	if db.InTransaction() {
		s.unsettle(c)
	}
	return nil
}

func (s *Shared) callModule(db Connection, c *creation) error {
	if c.module.CreateFamily != nil {
		return s.makeFamily(db, c)
	}
	own, err := c.module.Create(db, c.args)
	if err != nil {
		return err
	}
	c.table = s.newTable(c.module, own, c)
	return nil
}

// checkNotOrphaned has SQLite start the statement again if a query of the module's made it read the schema anew,
// as it does when another process has changed a table. An older SQLite has then freed the table that we would declare.
// While that table exists, SQLite refuses to connect to it a second time; otherwise it calls Connect.
func (c *creation) checkNotOrphaned(db Connection) error {
	err := execute(db, "SELECT 1 FROM temp."+sqltext.QuoteName(c.name()))
	if c.orphaned {
		return host.ErrSchemaChanged
	}
	if isRefusal(err) {
		return nil
	}
	return err
}

// find returns the creation that a table of the schema stands for, or nil.
func (r *Registry) find(db Connection, m *Module, name string, args []string) (*creation, error) {
	candidates := r.candidates(m, name, args)
	var objects []object
	if len(candidates) > 1 && m.CreateFamily != nil {
		var err error
		objects, err = readSchema(db, "temp")
		if err != nil {
			return nil, err
		}
	}
	return likeliest(candidates, name, objects), nil
}

func (r *Registry) candidates(m *Module, name string, args []string) []*creation {
	var candidates []*creation
	for _, c := range r.creations {
		if c.module == m && c.table != nil && slices.Contains(c.names, name) && slices.Equal(c.args, args) {
			candidates = append(candidates, c)
		}
	}
	return candidates
}

// likeliest chooses among creations with the same arguments that have all had a name. For a family the objects of
// the schema decide. Other tables can differ only in the layout that their file had, and the newest of equals wins.
func likeliest(candidates []*creation, name string, objects []object) *creation {
	var best *creation
	var bestEvidence []int
	for _, c := range candidates {
		isMain := func(o object) bool { return o.rowid == c.family.rowid && o.name == name }
		var evidence []int // the weightiest first
		for _, holds := range []bool{
			c.family != nil && slices.ContainsFunc(objects, isMain),
			c.family != nil && slices.ContainsFunc(objects, c.family.owns),
			c.name() == name,
			!c.dropped,
		} {
			if holds {
				evidence = append(evidence, 1)
			} else {
				evidence = append(evidence, 0)
			}
		}
		if slices.Compare(evidence, bestEvidence) >= 0 {
			best = c
			bestEvidence = evidence
		}
	}
	return best
}

// Renamed notes a new name of t. The members of a family keep theirs.
func (t *Table) Renamed(name string) {
	if t.isMain() {
		t.creation.names = append(t.creation.names, name)
	}
}

// isMain reports whether t is the very table that a CREATE VIRTUAL TABLE of the user's named.
func (t *Table) isMain() bool { return t.creation != nil && t.creation.table == t }

// Drop drops the members of t's family, and forgets t as soon as no rollback can bring it back.
func (t *Table) Drop(db Connection) error {
	if !t.isMain() {
		return nil
	}
	c := t.creation
	// The DROP has a savepoint of its own.
	final := !db.InTransaction() || c.uncommitted && c.enclosing == c.savepoints-1
	if err := c.dropMembers(db); err != nil {
		return err
	}
	if final {
		t.shared.remove(c)
	} else {
		c.dropped = true
		c.uncommitted = false // nothing more will be heard of the transaction
		t.shared.unsettle(c)
	}
	t.shared.settle(db, "")
	return nil
}

// Event is a step of the transaction that created a table. SQLite tells of a savepoint's end only if it told of
// that savepoint's beginning or of a later one's. For a family it always has, as each member's CREATE has a savepoint.
type Event int

// The events. The last three come with the number of a savepoint, from 0, or -1 for one that began the transaction.
const (
	Commit Event = iota
	Rollback
	Savepoint
	Release
	RollbackTo
)

// Notify tells t of an event. A family hears of it through several of its tables.
func (t *Table) Notify(event Event, savepoint int) {
	c := t.creation
	if c == nil || !c.uncommitted {
		return
	}
	switch event {
	case Commit:
		c.uncommitted = false
	case Rollback:
		t.shared.remove(c)
	case Savepoint:
		c.enclosing = min(c.enclosing, savepoint)
		c.savepoints = savepoint + 1
	case Release:
		c.enclosing = min(c.enclosing, savepoint)
		c.savepoints = savepoint
	case RollbackTo:
		if savepoint < c.enclosing {
			t.shared.remove(c)
		}
		c.savepoints = savepoint + 1
	}
}

func (r *Registry) unsettle(c *creation) {
	c.unsettled = true
	r.unsettled = true
}

// settle forgets the tables that past transactions have not left in the schema.
// The schema's table named newcomer is being created, and so stands for none of them.
func (r *Registry) settle(db Connection, newcomer string) {
	if !r.unsettled || r.making != nil || db.InTransaction() {
		return
	}
	objects, err := readSchema(db, "temp")
	if err != nil {
		return // they are kept until the next time
	}
	var gone []*creation
	for _, c := range r.creations {
		standsForIt := func(o object) bool {
			return o.name != newcomer && slices.Contains(c.names, o.name) && c.module.isUsedIn(o.sql, c.args) &&
				likeliest(r.candidates(c.module, o.name, c.args), o.name, objects) == c
		}
		if c.unsettled && !slices.ContainsFunc(objects, standsForIt) {
			gone = append(gone, c)
		}
	}
	for _, c := range gone {
		r.remove(c)
	}
	for _, c := range r.creations {
		c.unsettled = false
		c.dropped = false
	}
	r.unsettled = false
}

func (r *Registry) remove(c *creation) {
	r.creations = slices.DeleteFunc(r.creations, func(other *creation) bool { return other == c })
	if c.family != nil {
		c.family.end()
	}
}

// Close ends every family, as the connection closes.
func (r *Registry) Close() {
	for len(r.creations) > 0 {
		r.remove(r.creations[len(r.creations)-1])
	}
}

// object is a table, a view or an index.
type object struct {
	rowid           int64
	kind, name, sql string
}

// readSchema lists the objects of the schema temp or main.
func readSchema(db Connection, schema string) ([]object, error) {
	const width = 4
	var objects []object
	query := "SELECT rowid, type, name, sql FROM " + schema + ".sqlite_master WHERE type <> 'trigger'"
	err := eachRow(db, query, width, func(row []typebridge.Cell) {
		objects = append(objects, object{
			rowid: row[0].Integer(),
			kind:  strings.Clone(row[1].Data()),
			name:  strings.Clone(row[2].Data()),
			sql:   strings.Clone(row[3].Data()),
		})
	})
	return objects, err
}
