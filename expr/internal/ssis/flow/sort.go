package flow

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// sorter holds all rows, and gives them in the order of their keys. Ties keep the order in which they came.
type sorter struct {
	*node
	key      keyMaker
	columns  []assignment
	codec    codec
	distinct bool
	out      *output

	rows    store
	entries []sortEntry
	sorted  bool
	next    int
}

func newSort(n *node) component {
	s := &sorter{node: n, out: n.main(), rows: store{node: n}, distinct: n.Flag("EliminateDuplicates")}
	position := func(c *model.Column) int { return c.Number("NewSortKeyPosition") }
	for _, c := range byPosition(n.Inputs[0].Columns, position) {
		key := n.read(0, c.Lineage)
		s.key.addOrdered(key, key.Type, order{position(c) < 0, c.Number("NewComparisonFlags"), n.locale(n.Place.LocaleID)})
	}
	for _, to := range s.out.schema.own {
		s.columns = append(s.columns, n.copying(n.read(0, n.lineageIn(0, model.Reference(to, "SortColumnId"))), to))
	}
	s.codec = newCodec(s.out.schema.own)
	return s
}

// byPosition returns the sort keys among some columns, the first key first.
func byPosition[T any](columns []T, position func(T) int) []T {
	keys := slices.DeleteFunc(slices.Clone(columns), func(c T) bool { return position(c) == 0 })
	slices.SortStableFunc(keys, func(a, b T) int { return cmp.Compare(max(position(a), -position(a)), max(position(b), -position(b))) })
	return keys
}

// lineageIn returns the lineage id for a reference, which may also be the id of one of an input's own columns.
func (n *node) lineageIn(input int, id string) string {
	if n.inputs[input].schema.find(id) == nil {
		for _, c := range n.Inputs[input].Columns {
			if c.ID == id {
				return c.Lineage
			}
		}
	}
	return id
}

func (s *sorter) take(int) {
	if s.assign(s.columns); s.fate != "" {
		s.divert()
		return
	}
	row := s.run.frame.Slots
	key := s.key.of(row)
	at := s.rows.add(s.codec.append(s.run.origin.append(s.rows.record(key)), row))
	s.entries = grow(s.node, s.entries, sortEntry{keyWord(s.key.buffer, 0), at})
}

func (s *sorter) waitsFor() int { return s.untilEnd() }

func (s *sorter) give() bool {
	if !s.sorted {
		s.sorted = true
		s.rows.sort(s.entries)
		return true
	}
	if s.next == len(s.entries) {
		return false
	}
	key, row := s.rows.at(s.entries[s.next].at)
	if s.next++; s.distinct && s.next < len(s.entries) { // of equal rows, the last is kept
		if following, _ := s.rows.at(s.entries[s.next].at); bytes.Equal(key, following) {
			return true
		}
	}
	s.run.origin, row = cutOrigin(row)
	s.codec.read(row, s.run.frame.Slots)
	s.out.send()
	return true
}
