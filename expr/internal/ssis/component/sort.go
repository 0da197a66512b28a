package component

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// sorter holds all rows, and gives them in the order of their keys. Ties keep the order in which they came.
type sorter struct {
	*Context
	key      keyMaker
	columns  []assignment
	codec    codec
	distinct bool
	out      *Output

	rows    store
	entries []sortEntry
	sorted  bool
	next    int
}

func newSort(c *Context) (Component, error) {
	s := &sorter{Context: c, out: c.Main(), rows: store{host: c.Host}, distinct: c.Saved.Flag("EliminateDuplicates")}
	position := func(saved *model.Column) int { return saved.Number("NewSortKeyPosition") }
	for _, saved := range byPosition(c.inputColumns(), position) {
		key, err := c.read(0, saved.Lineage)
		if err != nil {
			return nil, err
		}
		s.key.addOrdered(key, key.Type, order{position(saved) < 0, saved.Number("NewComparisonFlags"), c.locale()})
	}
	for _, to := range s.out.schema.own {
		from, err := c.read(0, c.lineageOf(model.Reference(to, "SortColumnId")))
		if err != nil {
			return nil, err
		}
		s.columns = append(s.columns, c.copying(from, to))
	}
	s.codec = newCodec(s.out.schema.own)
	return s, nil
}

// byPosition returns the sort keys among some columns, the first key first. That of a descending key is negative.
func byPosition[T any](columns []T, position func(T) int) []T {
	rank := func(c T) int { return max(position(c), -position(c)) }
	keys := slices.DeleteFunc(slices.Clone(columns), func(c T) bool { return rank(c) == 0 })
	slices.SortStableFunc(keys, func(a, b T) int { return cmp.Compare(rank(a), rank(b)) })
	return keys
}

// lineageOf returns the lineage id for a reference, which may also be the id of one of the input's own columns.
func (c *Context) lineageOf(id string) string {
	if c.Inputs[0].schema.find(id) != nil {
		return id
	}
	for _, saved := range c.inputColumns() {
		if saved.ID == id {
			return saved.Lineage
		}
	}
	return id
}

func (s *sorter) Take(int) error {
	var row outcome
	s.assign(&row, s.columns)
	if row.failed() {
		return s.divert(&row)
	}
	record := s.rows.record(s.key.of(s.Row.Slots))
	record = s.Row.origin.append(record)
	at := s.rows.add(s.codec.append(record, s.Row.Slots))
	s.entries = grow(s.Host, s.entries, sortEntry{keyWord(s.key.buffer, 0), at})
	return nil
}

func (s *sorter) WaitsFor() int { return s.untilEnd() }

func (s *sorter) Give() (bool, error) {
	if !s.sorted {
		s.sorted = true
		s.rows.sort(s.entries)
		return true, s.Host.Err()
	}
	if s.next == len(s.entries) {
		return false, nil
	}
	key, values := s.rows.at(s.entries[s.next].at)
	s.next++
	if s.distinct && s.nextHas(key) { // of equal rows, the last is kept
		return true, nil
	}
	s.Row.origin, values = cutOrigin(values)
	s.codec.read(values, s.Row.Slots)
	s.out.send()
	return true, nil
}

func (s *sorter) nextHas(key []byte) bool {
	if s.next == len(s.entries) {
		return false
	}
	following, _ := s.rows.at(s.entries[s.next].at)
	return bytes.Equal(key, following)
}
