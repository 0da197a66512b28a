package query

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// relation is a table, a view or a derived table, as one use of it is known within a query.
type relation struct {
	name    syntax.ObjectName // only an alias, if it has one
	aliased bool
	object  object
	columns []column
	byName  map[string]*column
	partial bool // see Table.Partial
	image   bool // it is inserted or deleted, whose columns can be named only after it

	// bases are the tables that a change of it could reach. If there are none, unchangeable says why.
	bases        []base
	unchangeable func(at syntax.Pos, name string) error
}

// object tells what a name meant: two are equal if they are the same table, view or CTE. That of a derived table is zero.
type object struct {
	from  string
	query *syntax.Query
}

// column is a column of a relation, with the SQL that reads it.
type column struct {
	Column
	origin origin
	weight int // of the expression behind it; see maxWeight
}

// origin is the column of a table that a value is, unchanged. It is zero for any other value.
type origin struct {
	use   *tableUse
	index int
}

// tableUse is one mention of a table. Its address tells the two sides of a join of a table with itself apart.
type tableUse struct{ table *Table }

// base is a table within a relation, with the SQL that reads its rowid.
type base struct {
	use   *tableUse
	rowID string
}

// answersTo reports whether the part of a column's name before its last dot means r.
func (r *relation) answersTo(name syntax.ObjectName) bool {
	agrees := func(written, actual string) bool {
		return written == "" || !r.aliased && (actual == "" || syntax.SameName(written, actual))
	}
	return syntax.SameName(name.Name, r.name.Name) && agrees(name.Schema, r.name.Schema) &&
		agrees(name.Database, r.name.Database)
}

// columnNamed returns nil if r has no such column. It must not be called before r has all its columns.
func (r *relation) columnNamed(name string) *column {
	if r.byName == nil {
		r.byName = make(map[string]*column, len(r.columns))
		for i, c := range r.columns {
			r.byName[syntax.Fold(c.Name)] = &r.columns[i]
		}
	}
	return r.byName[syntax.Fold(name)]
}

// clause is the part of a statement in which an expression stands, which decides what it may hold.
type clause uint8

const (
	otherClause clause = iota
	onClause
	whereClause
	groupClause
	setClause
	outputClause
	havingClause // from here on, rows have been grouped
	selectClause
	orderClause
)

// scope is the columns that an expression can name, and what has been learnt about its query so far.
type scope struct {
	outer     *scope
	relations []*relation
	clause    clause
	joinKeys  []*joinKey
	// assigned is the c of the SET c += x being translated, which is a column of target, whatever else has that name.
	assigned *syntax.ColumnRef
	target   *relation
	// carry, if it is set, returns the SQL by which an OUTPUT clause reads a column of a relation.
	carry func(r *relation, c *column) (string, error)

	reads      int // of its columns, also from subqueries
	outerReads int // of outer columns, from it or its subqueries

	inAggregate, inWindow bool
	cases                 int // how deep in CASEs

	groupKeys  map[string]bool // by their SQL
	aggregates []string        // the SQL of each
	windows    int
	// loose has the columns that were read after grouping, and are neither in a key nor in an aggregate.
	// That is an error if the query turns out to be grouped.
	loose []looseColumn
}

type looseColumn struct {
	at     syntax.Pos
	name   string
	clause clause
}

// asOuter returns s as the outer scope of a subquery, which is nil if there is no column to read in it.
func (s *scope) asOuter() *scope {
	if s.relations == nil {
		return s.outer
	}
	return s
}

// resolve finds the column that ref names, in s or around it, and notes that it was read.
func (s *scope) resolve(ref *syntax.ColumnRef) (column, *scope, error) {
	for owner := s; owner != nil; owner = owner.outer {
		r, c, err := owner.find(ref)
		if err != nil {
			return column{}, nil, err
		}
		if c == nil {
			continue
		}
		for inner := s; inner != owner; inner = inner.outer {
			inner.outerReads++
		}
		read, err := owner.read(ref.Pos, r, c)
		return read, owner, err
	}
	if ref.Table.Name != "" {
		return column{}, nil, unbound(ref)
	}
	return column{}, nil, invalidColumn(ref.Pos, ref.Name)
}

// find looks for a column in s alone. It returns nil if an outer scope may have it.
func (s *scope) find(ref *syntax.ColumnRef) (owner *relation, found *column, err error) {
	if ref == s.assigned {
		return s.target, s.target.columnNamed(ref.Name), nil
	}
	var named, partial *relation
	for _, r := range s.relations {
		if ref.Table.Name != "" && !r.answersTo(ref.Table) || ref.Table.Name == "" && r.image {
			continue
		}
		named = r
		if r.partial {
			partial = r
		}
		c := r.columnNamed(ref.Name)
		if c != nil && found != nil {
			return nil, nil, ambiguousColumn(ref)
		}
		if c != nil {
			owner = r
			found = c
		}
	}
	switch {
	case found != nil:
		return owner, found, nil
	case partial != nil:
		return nil, nil, syntax.Unsupported(ref.Pos, "the column %s of %s", ref.Name, partial.name)
	case named != nil && ref.Table.Name != "":
		return nil, nil, invalidColumn(ref.Pos, ref.Name)
	}
	return nil, nil, nil
}

// read notes that a column of s was read, and returns it.
func (s *scope) read(at syntax.Pos, r *relation, c *column) (column, error) {
	s.reads++
	if s.clause >= havingClause && !s.inAggregate && !s.groupKeys[c.SQL] {
		s.loose = append(s.loose, looseColumn{at: at, name: r.name.String() + "." + c.Name, clause: s.clause})
	}
	read := *c
	if s.carry == nil {
		return read, nil
	}
	var err error
	read.SQL, err = s.carry(r, c)
	return read, syntax.At(at, err)
}

// checkGrouping refuses a grouped query that read a column which has no one value in a group.
func (s *scope) checkGrouping() error {
	if len(s.loose) == 0 {
		return nil
	}
	const message = "Column '%s' is invalid in the %s because it is not contained in either an aggregate function " +
		"or the GROUP BY clause."
	switch c := s.loose[0]; c.clause {
	case havingClause:
		return syntax.Refused(c.at, 8121, message, c.name, "HAVING clause")
	case orderClause:
		return syntax.Refused(c.at, 8127, message, c.name, "ORDER BY clause")
	default:
		return syntax.Refused(c.at, 8120, message, c.name, "select list")
	}
}

func invalidColumn(at syntax.Pos, name string) error {
	return syntax.Refused(at, 207, "Invalid column name '%s'.", name)
}

func ambiguousColumn(ref *syntax.ColumnRef) error {
	return syntax.Refused(ref.Pos, 209, "Ambiguous column name '%s'.", ref.Name)
}

func unbound(ref *syntax.ColumnRef) error {
	return syntax.Refused(ref.Pos, 4104, "The multi-part identifier \"%s.%s\" could not be bound.", ref.Table, ref.Name)
}
