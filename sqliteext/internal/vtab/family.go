package vtab

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
)

// memberFormat is the argument with which a family creates each of its members, as a table of the same module.
const memberFormat = "table %d of family %d"

// family is a host.Family that SQLite knows of.
type family struct {
	id      int
	rowid   int64 // of the main table in the schema, which a rename keeps
	members []member

	close func() // nil once it was called
	ended bool   // whether its tables are gone, so that it closes with the last scan
	scans int
}

type member struct {
	name  string
	table *Table
}

// makeFamily calls the module's CreateFamily, but not before it is clear that the usual names are free.
func (s *Shared) makeFamily(db Connection, c *creation) error {
	temporary, err := readSchema(db, "temp")
	if err != nil {
		return err
	}
	// A member would hide a table of the main schema, which the user has not asked for.
	lasting, err := readSchema(db, "main")
	if err != nil {
		return err
	}
	if err := c.checkNotOrphaned(db); err != nil {
		return err
	}
	taken := map[string]object{}
	for _, o := range slices.Concat(lasting, temporary) {
		taken[lowerASCII(o.name)] = o
	}
	for _, suffix := range c.module.Suffixes {
		if o, clashes := taken[lowerASCII(c.name()+suffix)]; clashes {
			return c.clash(o)
		}
	}

	made, err := c.module.CreateFamily(db, c.name(), c.args)
	if err != nil {
		return err
	}
	s.families++
	f := &family{id: s.families, rowid: taken[lowerASCII(c.name())].rowid, close: made.Close}
	c.family = f
	c.table = s.newTable(c.module, familyTable{made.Main, f}, c)
	for _, m := range made.Members {
		if o, clashes := taken[lowerASCII(m.Name)]; clashes {
			return c.clash(o)
		}
		f.members = append(f.members, member{m.Name, s.newTable(c.module, familyTable{m.Table, f}, c)})
	}
	return nil
}

func (c *creation) clash(o object) error {
	name := sqltext.QuoteName(c.name())
	return host.Usage("Choose another name than "+name+", or drop that "+o.kind,
		"%s needs the name %s for one of its tables, but there is already such a %s", name, sqltext.QuoteName(o.name), o.kind)
}

// lowerASCII folds a name as SQLite does.
func lowerASCII(name string) string {
	return strings.Map(func(r rune) rune {
		if 'A' <= r && r <= 'Z' {
			return r + 'a' - 'A'
		}
		return r
	}, name)
}

// createMembers adds the members to the schema, as a part of the user's statement. If that fails, SQLite takes them back.
func (c *creation) createMembers(db Connection) error {
	if c.family == nil {
		return nil
	}
	for i, m := range c.family.members {
		argument := fmt.Sprintf(memberFormat, i+1, c.family.id)
		err := execute(db, "CREATE VIRTUAL TABLE temp."+sqltext.QuoteName(m.name)+" USING "+c.module.Name+"("+argument+")")
		if err != nil {
			return err
		}
	}
	return nil
}

// dropMembers drops those that the user has not, under whatever names they have now.
func (c *creation) dropMembers(db Connection) error {
	if c.family == nil {
		return nil
	}
	if slices.ContainsFunc(c.family.members, func(m member) bool { return m.table.readers > 0 }) {
		return host.ErrLocked
	}
	objects, err := readSchema(db, "temp")
	if err != nil {
		return err
	}
	for _, o := range objects {
		if !c.family.owns(o) {
			continue
		}
		if err := execute(db, "DROP TABLE temp."+sqltext.QuoteName(o.name)); err != nil {
			return err
		}
	}
	return nil
}

// owns reports whether an object of the schema is a member of f.
func (f *family) owns(o object) bool {
	argument := strings.TrimSuffix(o.sql[strings.LastIndexByte(o.sql, '(')+1:], ")")
	_, id, isMember := parseMember(argument)
	return isMember && id == f.id
}

func parseMember(argument string) (number, familyID int, ok bool) {
	_, err := fmt.Sscanf(argument, memberFormat, &number, &familyID)
	return number, familyID, err == nil
}

// member returns the table for the arguments of a member.
func (s *Shared) member(m *Module, args []string) (table *Table, isMember bool) {
	if m.CreateFamily == nil {
		return nil, false
	}
	number, id, isMember := parseMember(args[0])
	if !isMember {
		return nil, false
	}
	for _, c := range s.creations {
		if f := c.family; f != nil && f.id == id && 1 <= number && number <= len(f.members) {
			return f.members[number-1].table, true
		}
	}
	return s.lostTable(m), true
}

// end closes f, as soon as no scan needs it.
func (f *family) end() {
	f.ended = true
	if closeFamily := f.close; closeFamily != nil && f.scans == 0 {
		f.close = nil
		closeFamily()
	}
}

// familyTable keeps its family open for as long as a scan lasts, which may be past a rollback.
type familyTable struct {
	host.Table
	family *family
}

func (t familyTable) Scan(db host.Database, columns []int) (host.Cursor, error) {
	if t.family.ended {
		return nil, lostError()
	}
	cursor, err := t.Table.Scan(db, columns)
	if err != nil {
		return nil, err
	}
	t.family.scans++
	return familyCursor{cursor, t.family}, nil
}

type familyCursor struct {
	host.Cursor
	family *family
}

func (c familyCursor) Misfits() []host.Misfit { return host.MisfitsOf(c.Cursor) }

func (c familyCursor) Close() {
	c.Cursor.Close()
	c.family.scans--
	if c.family.ended {
		c.family.end()
	}
}

// lostTable stands for a table of the schema whose family is closed, as when memory ran out at the
// very end of its DROP. It can only be dropped, since a family is never made unasked.
func (s *Shared) lostTable(m *Module) *Table { return s.newTable(m, lost{}, nil) }

type lost struct{}

func (lost) Columns() []host.Column { return []host.Column{{Name: "lost"}} }

func (lost) Scan(host.Database, []int) (host.Cursor, error) { return nil, lostError() }

func lostError() error {
	return host.Usage("Drop the table, and create it again", "the rows of this table are gone")
}
