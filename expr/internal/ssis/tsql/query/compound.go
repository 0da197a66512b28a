package query

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// compound translates UNION and EXCEPT. A run of one operator takes its types together, and is then a term of the next.
func (t *Translator) compound(outer *scope, q *syntax.Compound) (*block, error) {
	var run []*block
	for i, term := range q.Terms {
		b, err := t.body(outer, term)
		if err != nil {
			return nil, err
		}
		if i > 0 && len(b.items) != len(run[0].items) {
			return nil, syntax.Refused(term.Position(), 205, "All queries combined using a UNION, INTERSECT or EXCEPT "+
				"operator must have an equal number of expressions in their target lists.")
		}
		run = append(run, b)
		if i == 0 {
			continue
		}
		op := q.Ops[i-1]
		if i < len(q.Ops) && q.Ops[i] == op && op != syntax.Except {
			continue
		}
		b, err = t.combine(outer, run, op)
		if err != nil {
			return nil, syntax.At(term.Position(), err)
		}
		run = []*block{b}
	}
	return run[0], nil
}

// combine joins terms by one operator.
func (t *Translator) combine(outer *scope, terms []*block, op syntax.SetOp) (*block, error) {
	result := &block{at: terms[0].at, joined: 1, unchangeable: unchangeableCompound}
	types := make([]scalar.Type, len(terms[0].items))
	values := make([]scalar.Expr, len(terms))
	for i, first := range terms[0].items {
		it := item{name: first.name, written: first.written}
		for j, term := range terms {
			values[j] = term.items[i].value
			it.nullable = it.nullable || term.items[i].nullable
			it.weight = max(it.weight, term.items[i].weight)
		}
		var err error
		types[i], err = scalar.CommonOf(values...)
		if err != nil {
			return nil, err
		}
		it.value = scalar.Raw(columnName(i), types[i])
		result.items = append(result.items, it)
	}
	if op != syntax.UnionAll {
		if err := checkDistinct(result); err != nil {
			return nil, err
		}
	}
	parts := make([]string, len(terms))
	for i, term := range terms {
		term, err := t.convert(outer, term, types, t.library.Coerce)
		if err != nil {
			return nil, err
		}
		if term.compound != "" || term.orderBy != nil || term.limit != "" {
			term = t.seal(outer, term)
		}
		term.giveAffinity()
		term.term = op != syntax.UnionAll
		parts[i] = term.SQL()
		result.joined = max(result.joined, term.joined)
		result.layers = max(result.layers, term.layers)
	}
	result.compound = t.spend(t.joinTerms(outer, parts, " "+string(op)+" "))
	return result, nil
}

// joinTerms joins SELECTs by an operator, in groups if SQLite would find them too many.
func (t *Translator) joinTerms(outer *scope, terms []string, op string) string {
	for len(terms) > maxTerms {
		var groups []string
		for group := range slices.Chunk(terms, maxTerms) {
			from, _ := t.enclose(outer, strings.Join(group, op))
			groups = append(groups, "SELECT * FROM "+from) // whose columns keep their collations
		}
		terms = groups
	}
	return strings.Join(terms, op)
}

// values translates the rows of (VALUES ...) in FROM.
func (t *Translator) values(outer *scope, q *syntax.Values) (*block, error) {
	if err := checkWidth(q.Pos, len(q.Rows[0])); err != nil {
		return nil, err
	}
	s := &scope{outer: outer}
	alias := t.newAlias()
	b := &block{at: q.Pos, joined: 1, unchangeable: unchangeableValues}
	rows := make([][]string, len(q.Rows))
	var names []string
	for i := range q.Rows[0] {
		var it item
		written := make([]syntax.Expr, len(q.Rows))
		for j, row := range q.Rows {
			written[j] = row[i]
		}
		values, err := t.exprs(s, written...)
		if err != nil {
			return nil, err
		}
		common, err := t.unify(values)
		if err != nil {
			return nil, syntax.At(q.Pos, err)
		}
		for j, value := range values {
			rows[j] = append(rows[j], value.SQL())
			it.nullable = it.nullable || !neverNull(s, written[j])
		}
		it.value = scalar.Raw(alias+"."+columnName(i), common)
		b.items = append(b.items, it)
		names = append(names, columnName(i))
	}
	lists := make([]string, len(rows))
	for j, row := range rows {
		lists[j] = "(" + strings.Join(row, ", ") + ")"
	}
	// Only a CTE can name the columns of VALUES.
	b.from = t.spend("(WITH v(" + strings.Join(names, ", ") + ") AS (VALUES " + strings.Join(lists, ", ") +
		") SELECT * FROM v) AS " + alias)
	return b, nil
}
