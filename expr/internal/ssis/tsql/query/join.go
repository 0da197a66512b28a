package query

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// join translates a join into inner and left joins. SQLite has the others only since 3.39, and searches no automatic
// index for them.
func (t *Translator) join(outer *scope, j *syntax.Join) (*source, error) {
	left, err := t.tableExpr(outer, j.Left)
	if err != nil {
		return nil, err
	}
	right, err := t.tableExpr(outer, j.Right)
	if err != nil {
		return nil, err
	}
	both, err := beside(j.Pos, left, right)
	if err != nil || j.Kind == syntax.CrossJoin {
		return both, err
	}
	if j.Kind == syntax.RightJoin {
		left, right = right, left
	}
	right, err = t.withKey(outer, left, right, j.On, j.Kind == syntax.InnerJoin)
	if err != nil {
		return nil, err
	}
	if right.several {
		right, err = t.pack(j.Pos, outer, right)
		if err != nil {
			return nil, err
		}
	}
	if j.Kind == syntax.FullJoin {
		left, err = t.withKey(outer, right, left, j.On, false)
		if err != nil {
			return nil, err
		}
	}
	if j.Kind == syntax.FullJoin && left.present == "" {
		left, err = t.pack(j.Pos, outer, left)
		if err != nil {
			return nil, err
		}
	}
	on, err := t.on(outer, left, right, j.On)
	if err != nil {
		return nil, err
	}
	both.natural = left.natural
	if j.Kind == syntax.InnerJoin {
		both.sql = left.sql + " JOIN " + right.sql + " ON " + on
		return both, nil
	}
	both.sql = leftJoin(left, right, on)
	right.allowNulls()
	if j.Kind != syntax.FullJoin {
		return both, nil
	}
	// The rows of the right that found no partner follow those of the left join.
	left.allowNulls()
	return t.pack(j.Pos, outer, both, leftJoin(right, left, on)+" WHERE "+left.present+" IS NULL")
}

func leftJoin(left, right *source, on string) string {
	return left.sql + " LEFT JOIN " + right.sql + " ON " + on
}

// allowNulls notes that an outer join may give NULL for all of f.
func (f *source) allowNulls() {
	for _, r := range f.relations {
		for i := range r.columns {
			r.columns[i].Nullable = true
		}
	}
}

// pack makes one table of f, and changes its relations to read that.
// Each of more is another FROM clause over the same tables, whose rows are added.
func (t *Translator) pack(at syntax.Pos, outer *scope, f *source, more ...string) (*source, error) {
	packed := &source{relations: f.relations, present: "1", joined: f.joined, layers: f.layers, key: f.key}
	readers := []*string{&packed.present}
	values := []string{packed.present}
	for _, r := range f.relations {
		for i := range r.columns {
			c := &r.columns[i]
			readers = append(readers, &c.SQL)
			values = append(values, c.SQL)
		}
		for i := range r.bases {
			readers = append(readers, &r.bases[i].rowID)
			values = append(values, r.bases[i].rowID)
		}
	}
	end := ""
	if f.key != nil {
		readers = append(readers, &f.key.sql)
		values = append(values, f.key.sql)
		end = unmerged
	}
	head := "SELECT " + selectList(values) + " FROM "
	sql := head + f.sql
	for _, from := range more {
		sql += " UNION ALL " + head + from
		// SQLite copies a table for each time that it is named, so this doubles all that is within.
		t.tables *= 2
	}
	from, alias := t.enclose(outer, t.spend(sql+end))
	packed.sql = from
	for i, reader := range readers {
		*reader = alias + "." + columnName(i)
	}
	return packed, checkWidth(at, len(values))
}
