package vtab

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// An IN must not be a key. SQLite would scan once for each of its values, and check each row against that value
// without the affinity and the collation of the IN's SELECT, and so lose rows or repeat them. But it offers the parts of
// (a, b) IN (SELECT ...), and before 3.38 every IN, just as it offers the equalities of a join.
//
// There is one sign. If a plan uses an IN, SQLite asks for another in which the IN is not usable. A plan for an
// outer join or a subquery is never asked for again, but one for an inner join is, without the join's equalities.
// The planner tells those two apart by the terms that were withdrawn. Where it wrongly takes them for a join's,
// the Reader finds out. It has the statement planned again if that has done nothing yet, and otherwise fails
// before a row is lost.

// planner follows SQLite's questions about one table, of which the first has every constraint usable.
type planner struct {
	first     []Equality // of the first question
	shape     string     // of the plan that answered it
	follows   bool       // whether another of our tables was planned since the last scan
	compared  bool       // whether a later question has withdrawn a key
	lists     []int      // the terms that count as an IN
	withdrawn []int      // the keys' terms that were last withdrawn, from this table or the one before
}

// notice looks at a later question. It reports whether its answer must replace the first, which uses an IN.
func (p *planner) notice(t *Table, equalities []Equality) bool {
	var withdrawn []Equality
	for i, e := range p.first {
		if i < len(equalities) && t.isKey(e) && !equalities[i].Usable {
			withdrawn = append(withdrawn, e)
		}
	}
	if p.compared || len(withdrawn) == 0 {
		return false
	}
	var terms []int
	for _, e := range withdrawn {
		terms = append(terms, e.Term)
	}
	// A join needs keys only if it has two of our tables, and no term belongs to both.
	repeated := slices.ContainsFunc(terms, func(term int) bool { return slices.Contains(p.withdrawn, term) })
	isJoin := p.follows && !repeated
	if t.shared.replanning { // then it must also have been withdrawn from the other, and be all that this one has
		isJoin = isJoin && len(terms) == len(p.withdrawn) && !slices.ContainsFunc(equalities, t.isKey)
	}
	p.compared = true
	p.withdrawn = terms
	if isJoin || !t.looksLikeList(withdrawn) {
		return false
	}
	p.lists = terms
	return true
}

func (t *Table) looksLikeList(withdrawn []Equality) bool {
	first := withdrawn[0]
	switch {
	case t.shared.replanning:
		return first.MaybeList || first.Term > 0
	case first.MaybeList:
		// The values of an IN rise as these do, and they are whole numbers.
		numbersRows := first.Column == rowidColumn || t.function != nil && t.Columns[first.Column].Name == "row"
		return len(withdrawn) > 1 || !numbersRows
	case t.function != nil:
		return false // it is the inner loop of a join with any file, even one that is planned later
	}
	// The parts of an IN are terms that follow each other, and come after all that the user wrote.
	for i, e := range withdrawn[1:] {
		if first.Term > 0 && e.Term == withdrawn[i].Term+1 {
			return true
		}
	}
	return false
}

// checkForList finds out whether the keys of the Reader's plan are the values of an IN after all.
func (r *Reader) checkForList() error {
	shared := r.Table.shared
	shared.replanning = false
	r.overList = false
	if len(r.plan.keys) == 0 || !r.Table.mayLoopOverList[shapeOf(r.plan.text)] {
		return nil
	}
	untouched := true
	for _, statement := range r.db.Active() {
		if !statement.readsRows() {
			continue
		}
		shared.planner = planner{} // so that it is planned as before
		shared.replanning = strings.HasPrefix(r.plan.text, replannedMark)
		program, err := explain(r.db, statement.SQL)
		shared.replanning = false
		if err != nil && !isRefusal(err) {
			return err
		}
		for i, filter := range program {
			if filter.opcode == "VFilter" && shapeOf(filter.p4) == shapeOf(r.plan.text) {
				r.overList = r.overList || r.plan.loopsOverList(program[:i+1])
				untouched = untouched && statement.FirstStep && !statement.Writes
			}
		}
	}
	if r.overList && untouched {
		shared.replanning = true
		return host.ErrSchemaChanged
	}
	return nil
}

// loopsOverList reports whether the VFilter that ends a program gets a value from the loop of an IN.
// Only that loads a value and then, if it is NULL, jumps past the VFilter.
func (p plan) loopsOverList(program []instruction) bool {
	const firstValue = 2 // among the registers of a VFilter
	filter := program[len(program)-1]
	for i, test := range program[1:] {
		position := int(test.p1 - filter.p3 - firstValue)
		if test.opcode != "IsNull" || test.p2 <= filter.address || position < p.arguments || position >= p.arguments+len(p.keys) {
			continue
		}
		load := program[i]
		if load.opcode == "Column" && load.p3 == test.p1 || load.opcode == "Rowid" && load.p2 == test.p1 {
			return true
		}
	}
	return false
}

// checkIdentical fails if a match is equal to the values of an IN only under some affinity or collation.
func (m *matches) checkIdentical(values []typebridge.Cell) error {
	for _, e := range m.rest {
		for i, k := range m.index.keys {
			cell := m.index.row(e)[k.position]
			hasText := cell.Class() == typebridge.Text || values[i].Class() == typebridge.Text
			if hasText && cell != values[i] {
				return host.Usage("Write the condition with EXISTS, or copy the table into an ordinary one first",
					"SQLite could lose rows in this IN, as a value differs from a cell only in its type, letter case or spaces")
			}
		}
	}
	return nil
}
