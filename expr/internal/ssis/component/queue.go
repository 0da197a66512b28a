package component

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

// queues is what Merge and Merge Join share.
type queues struct{ left, right *queue }

// newQueues keys the two inputs by their first sort keys. All are used for a count of 0.
func newQueues(c *Context, count int, mappings [2]mapping) (queues, error) {
	var keys [2][]*Column
	for side := range keys {
		sorted, err := c.sortKeys(side)
		if err != nil {
			return queues{}, err
		}
		keys[side] = sorted
	}
	most := min(len(keys[0]), len(keys[1]))
	if count > most || most == 0 {
		return queues{}, newError(expr.CodeType, "Put a Sort before it, or set IsSorted and SortKeyPosition on the source",
			"its inputs are not both marked as sorted")
	}
	if count <= 0 {
		count = most
	}
	q := queues{newQueue(c, 0, keys[0][:count], mappings[0]), newQueue(c, 1, keys[1][:count], mappings[1])}
	for i := range count {
		left, right := keys[0][i], keys[1][i]
		if !areComparable(left.Type, right.Type) {
			return queues{}, newError(expr.CodeType, "Convert one of them",
				"its keys %s (%s) and %s (%s) cannot be compared", left.Name, left.Type, right.Name, right.Type)
		}
		by := order{left.SortKey < 0, left.Comparison, c.locale()}
		q.left.key.addOrdered(left, right.Type, by)
		q.right.key.addOrdered(right, left.Type, by)
	}
	return q, nil
}

// sortKeys returns the columns by which an input is said to be sorted.
func (c *Context) sortKeys(input int) ([]*Column, error) {
	position := func(column *Column) int { return column.SortKey }
	if keys := byPosition(c.Inputs[input].Schema(), position); len(keys) > 0 {
		return keys, nil
	}
	var remembered []*Column
	for _, saved := range c.Saved.Inputs[input].Columns {
		if saved.SortKey == 0 {
			continue
		}
		key, err := c.read(input, saved.Lineage)
		if err != nil {
			return nil, err
		}
		marked := *key.Column
		marked.SortKey, marked.Comparison = saved.SortKey, saved.Comparison
		remembered = append(remembered, &Column{Column: &marked, slot: key.slot})
	}
	return byPosition(remembered, position), nil
}

func (q queues) Take(input int) error {
	if input == 0 {
		return q.left.put()
	}
	return q.right.put()
}

func (q queues) WaitsFor() int {
	switch {
	case q.left.starves():
		return 0
	case q.right.starves():
		return 1
	}
	return Ready
}

func (q queues) HasBacklog() bool { return !q.left.isEmpty() || !q.right.isEmpty() }

// queue holds the rows of one input until their turn has come. Where both inputs are branches of one source,
// waiting for one can pile up the whole source at the other. That counts against the run's memory.
type queue struct {
	*Context
	from       *Output
	key        keyMaker
	keyColumns []*Column
	mapping    mapping
	filled     []*Column // the output columns that its rows have
	codec      codec

	rows     backlog // each a key, and a record of whether that has a NULL, the origin and the row
	first    entry   // of rows, once it has been asked for
	scratch  []byte
	lastKey  []byte
	unsorted bool
}

func newQueue(c *Context, input int, keys []*Column, m mapping) *queue {
	filled := slices.Clone(m.unmapped)
	for _, a := range m.assignments {
		filled = append(filled, a.column)
	}
	return &queue{
		Context: c, from: c.Inputs[input], keyColumns: keys, mapping: m,
		filled: filled, codec: newCodec(filled), rows: backlog{host: c.Host},
	}
}

func (q *queue) isEmpty() bool { return q.rows.isEmpty() }

func (q *queue) starves() bool { return q.isEmpty() && !q.from.Ended }

func (q *queue) put() error {
	slots := q.Row.Slots
	key := q.key.of(slots)
	if !q.unsorted && key < view(q.lastKey) {
		q.unsorted = true
		q.Warn("the rows from %s are not sorted as the package says, first at %s; SSIS does not notice, and loses matches or order",
			quote(q.from.Owner), q.showValues(q.keyColumns))
	}
	q.lastKey = append(q.lastKey[:0], key...)
	var row outcome
	q.apply(&row, &q.mapping)
	if row.failed() {
		return q.divert(&row)
	}
	record := appendFlag(appendSized(q.scratch[:0], key), q.key.hasNull(slots))
	q.scratch = q.codec.append(q.Row.origin.append(record), slots)
	q.rows.push(q.scratch)
	return nil
}

// entry is a row of a queue. Its bytes last until the queue takes a row after it has been popped.
type entry struct {
	key    string
	record []byte // nil at the end of the input
}

func (e *entry) exists() bool { return e.record != nil }

func (e *entry) keyHasNull() bool { return e.record[0] != 0 }

// compare orders entries by their keys, and the end of an input last.
func (e *entry) compare(other *entry) int {
	switch {
	case !other.exists():
		return -1
	case !e.exists():
		return 1
	}
	return strings.Compare(e.key, other.key)
}

// peek returns the first entry.
func (q *queue) peek() *entry {
	if !q.first.exists() {
		q.findFirst()
	}
	return &q.first
}

func (q *queue) findFirst() {
	if !q.isEmpty() {
		key, record := cutSized(q.rows.first())
		q.first = entry{view(key), record}
	}
}

// pop removes the entry that peek returned, and gives its record.
func (q *queue) pop() []byte {
	record := q.first.record
	q.first.record = nil
	q.rows.pop()
	return record
}

// restore puts the row of a record into the output's slots.
func (q *queue) restore(record []byte) {
	origin, values := cutOrigin(record[1:])
	q.Row.origin = origin
	q.codec.read(values, q.Row.Slots)
}
