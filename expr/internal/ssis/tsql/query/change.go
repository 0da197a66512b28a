package query

import (
	"slices"
	"strconv"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// change is a Change being made.
type change struct {
	Change
	at     syntax.Pos
	name   syntax.ObjectName // of the target, as it was written
	target *relation
	use    *tableUse        // the table within the target that is changed; nil until that is known
	values []map[int]string // for each clause, the SQL of the new value of each column of the table
	// carried has, for each carried value, its SQL in the SELECT, or "" for $action.
	carried []string
}

// Update translates an UPDATE.
func (t *Translator) Update(s *syntax.Update) (*Change, error) {
	head := searched{at: s.Pos, with: s.With, top: s.Top, target: s.Target, from: s.From, where: s.Where}
	return t.searchedChange(head, s.Outputs, func(c *change, in *scope) error { return t.update(c, in, s.Set) })
}

// Delete translates a DELETE.
func (t *Translator) Delete(s *syntax.Delete) (*Change, error) {
	head := searched{at: s.Pos, with: s.With, top: s.Top, target: s.Target, from: s.From, where: s.Where}
	return t.searchedChange(head, s.Outputs, func(c *change, _ *scope) error { return c.delete() })
}

// searched is what an UPDATE and a DELETE share.
type searched struct {
	at     syntax.Pos
	with   []syntax.CTE
	top    *syntax.Top
	target syntax.ObjectName
	from   []syntax.TableExpr
	where  syntax.Cond
}

func (t *Translator) startChange(with []syntax.CTE) error {
	t.inQuery = true
	t.changes = true
	return t.With(with)
}

func (t *Translator) searchedChange(s searched, outputs []*syntax.Output, act func(*change, *scope) error) (*Change, error) {
	if err := t.startChange(s.with); err != nil {
		return nil, err
	}
	from, target, err := t.findTarget(s.target, s.from)
	if err != nil {
		return nil, err
	}
	c := &change{at: s.at, name: s.target, target: target}
	in := &scope{relations: from.relations}
	where, err := t.optionalCond(in, whereClause, s.where)
	if err != nil {
		return nil, err
	}
	if err := act(c, in); err != nil {
		return nil, err
	}
	limit, err := t.top(s.top)
	if err != nil {
		return nil, err
	}
	joins := len(from.relations) > 1 || len(target.bases) > 1
	if joins && limit != "" {
		return nil, syntax.Unsupported(s.top.Pos, "TOP in an UPDATE or DELETE with a join")
	}
	others := slices.DeleteFunc(slices.Clone(from.relations), func(r *relation) bool { return r == target })
	if err := t.changeOutputs(c, outputs, others, false); err != nil {
		return nil, err
	}
	if from.natural != c.rowID() {
		where = allOf("NOT "+c.rowID()+" IS NULL", where) // as it is where an outer join found no row
	}
	sql := c.selectSQL(0, from.sql, where) + after(" ORDER BY ", from.natural) + after(" LIMIT ", limit)
	return t.finishChange(c, sql)
}

func (t *Translator) finishChange(c *change, sql string) (*Change, error) {
	c.SQL = t.finish(sql)
	c.Carried = len(c.carried)
	if err := checkWidth(c.at, len(c.Columns)+c.Carried); err != nil {
		return nil, err
	}
	return &c.Change, checkNesting(c.at, c.SQL)
}

// findTarget translates the FROM of an UPDATE or DELETE, and finds in it what is changed: the table with that alias,
// or else the only mention of that table, or else the one without an alias. If there is none, it is added.
func (t *Translator) findTarget(name syntax.ObjectName, list []syntax.TableExpr) (*source, *relation, error) {
	from, err := t.from(nil, list)
	if err != nil {
		return nil, nil, err
	}
	var exposed []*relation
	for _, r := range from.relations {
		if r.answersTo(name) {
			exposed = append(exposed, r)
		}
	}
	if len(exposed) == 1 {
		return from, exposed[0], nil
	}
	own, err := t.named(name)
	if err != nil {
		return nil, nil, err
	}
	target := own.relations[0]
	var mentions []*relation
	for _, r := range from.relations {
		if r.object != target.object {
			continue
		}
		if !r.aliased {
			return from, r, nil
		}
		mentions = append(mentions, r)
	}
	switch {
	case len(mentions) == 1:
		return from, mentions[0], nil
	case len(mentions) > 1:
		return nil, nil, syntax.Refused(name.Pos, 8154, "The table '%s' is ambiguous.", name)
	case list == nil:
		return own, target, nil
	}
	from, err = beside(name.Pos, own, from)
	return from, target, err
}

// rowID returns the SQL of the rowid of the row that is changed.
func (c *change) rowID() string {
	i := slices.IndexFunc(c.target.bases, func(b base) bool { return b.use == c.use })
	return c.target.bases[i].rowID
}

// reach notes that the change is one of this table within the target.
func (c *change) reach(use *tableUse) error {
	if !slices.ContainsFunc(c.target.bases, func(b base) bool { return b.use == use }) {
		return unchangeableGroup(c.name.Pos, c.name.String())
	}
	if c.use != nil && c.use != use {
		return severalBases(c.name)
	}
	c.use = use
	c.Table = use.table
	return nil
}

// reachOnly is reach for a change of whole rows, whose target must have just one table.
func (c *change) reachOnly() error {
	switch len(c.target.bases) {
	case 0:
		return c.target.unchangeable(c.name.Pos, c.name.String())
	case 1:
		return c.reach(c.target.bases[0].use)
	}
	return severalBases(c.name)
}

func (c *change) addClause(action syntax.Action) {
	c.Clauses = append(c.Clauses, Clause{Action: action})
	c.values = append(c.values, map[int]string{})
}

func (c *change) delete() error {
	c.addClause(syntax.DeleteAction)
	return c.reachOnly()
}

func (t *Translator) update(c *change, in *scope, set []syntax.Assignment) error {
	c.addClause(syntax.UpdateAction)
	for _, assignment := range set {
		ref := assignment.Column
		if ref.Table.Name != "" && !c.target.answersTo(ref.Table) && !syntax.SameName(ref.Table.Name, c.name.Name) {
			return unbound(ref)
		}
		in.assigned = ref
		in.target = c.target
		if err := t.assign(c, in, syntax.Ident{Pos: ref.Pos, Name: ref.Name}, assignment.Value); err != nil {
			return err
		}
	}
	return nil
}

// assign adds the new value of a column of the target to the last clause.
func (t *Translator) assign(c *change, in *scope, name syntax.Ident, value syntax.Expr) error {
	assigned := c.target.columnNamed(name.Name)
	switch {
	case c.target.bases == nil:
		return c.target.unchangeable(c.name.Pos, c.name.String())
	case assigned == nil:
		return invalidColumn(name.Pos, name.Name)
	case assigned.origin.use == nil:
		return unchangeableValues(name.Pos, c.name.String())
	}
	if err := c.reach(assigned.origin.use); err != nil {
		return err
	}
	last := len(c.Clauses) - 1
	clause := &c.Clauses[last]
	index := assigned.origin.index
	if slices.Contains(clause.Assigned, index) || slices.Contains(clause.Defaults, index) {
		return syntax.Refused(name.Pos, 264,
			"The column name '%s' is specified more than once in the SET clause or column list of an INSERT.", name.Name)
	}
	if _, ok := value.(*syntax.Default); ok {
		clause.Defaults = append(clause.Defaults, index)
		return nil
	}
	in.clause = setClause
	x, err := t.expr(in, value)
	if err != nil {
		return err
	}
	x, err = t.library.Assign(x, c.Table.Columns[index].Type)
	if err != nil {
		return syntax.At(value.Position(), err)
	}
	clause.Assigned = append(clause.Assigned, index)
	c.values[last][index] = x.SQL()
	if !slices.Contains(c.Columns, index) {
		c.Columns = append(c.Columns, index)
	}
	return nil
}

// selectSQL returns the SELECT of the rows of one clause.
func (c *change) selectSQL(clause int, from, where string) string {
	values := []string{c.rowID(), strconv.Itoa(clause)}
	for _, index := range c.Columns {
		value, assigned := c.values[clause][index]
		if !assigned {
			value = "NULL"
		}
		values = append(values, value)
	}
	for _, value := range c.carried {
		if value == "" {
			value = scalar.TextLiteral(string(c.Clauses[clause].Action), true).SQL()
		}
		values = append(values, value)
	}
	return "SELECT " + selectList(values) + " FROM " + from + after(" WHERE ", where)
}

func severalBases(name syntax.ObjectName) error {
	return syntax.Refused(name.Pos, 4405,
		"View or function '%s' is not updatable because the modification affects multiple base tables.", name)
}

func unchangeableGroup(at syntax.Pos, name string) error {
	return syntax.Refused(at, 4403,
		"Cannot update the view or function '%s' because it contains aggregates, or a DISTINCT or GROUP BY clause.", name)
}

func unchangeableValues(at syntax.Pos, name string) error {
	return syntax.Refused(at, 4406,
		"Update or insert of view or function '%s' failed because it contains a derived or constant field.", name)
}

func unchangeableCompound(at syntax.Pos, name string) error {
	return syntax.Unsupported(at, "changing %s, which has UNION or EXCEPT,", name)
}

func catalogChange(at syntax.Pos) error {
	return syntax.Refused(at, 259, "Ad hoc updates to system catalogs are not allowed.")
}
