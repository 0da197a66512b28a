package flow

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// maxBacklog is how many bytes of rows may wait at one input of a merge before it reads them again instead.
const maxBacklog = 4 << 20

// merger is a producer with two sorted inputs.
type merger interface {
	producer
	// hasBacklog reports whether rows wait at one input for those of the other.
	hasBacklog() bool
}

// queues is what Merge and Merge Join share.
type queues struct{ left, right *queue }

func (q queues) take(input int) {
	if input == 0 {
		q.left.take()
	} else {
		q.right.take()
	}
}

func (q queues) waitsFor() int {
	switch {
	case q.left.starves():
		return 0
	case q.right.starves():
		return 1
	}
	return ready
}

func (q queues) hasBacklog() bool { return !q.left.isEmpty() || !q.right.isEmpty() }

// newQueues keys the two inputs of n by their first sort keys. All are used for a count of 0.
func newQueues(n *node, count int, mappings [2]mapping) queues {
	keys := [2][]*column{n.sortKeys(0), n.sortKeys(1)}
	if most := min(len(keys[0]), len(keys[1])); count > most || most == 0 {
		n.refuse(newError(expr.CodeType, "Put a Sort before it, or set IsSorted and SortKeyPosition on the source", "its inputs are not both marked as sorted"))
		return queues{}
	} else if count <= 0 {
		count = most
	}
	var pair [2]*queue
	for side := range pair {
		q := &queue{node: n, from: n.inputs[side], mapping: mappings[side]}
		for i, first := range keys[0][:count] {
			own, other := keys[side][i], keys[1-side][i]
			if !areComparable(own.Type, other.Type) {
				n.refuse(newError(expr.CodeType, "Convert one of them", "its keys %s (%s) and %s (%s) cannot be compared", own.Name, own.Type, other.Name, other.Type))
			}
			q.key.addOrdered(own, other.Type, order{first.SortKey < 0, first.Comparison, n.locale(n.Place.LocaleID)})
		}
		q.keyColumns = keys[side][:count]
		filled := slices.Clone(q.mapping.unmapped)
		for _, a := range q.mapping.assignments {
			filled = append(filled, a.column)
		}
		q.codec, q.filled, pair[side] = newCodec(filled), filled, q
	}
	return queues{pair[0], pair[1]}
}

// sortKeys returns the columns by which an input is said to be sorted.
func (n *node) sortKeys(input int) []*column {
	position := func(c *column) int { return c.SortKey }
	if keys := byPosition(n.inputs[input].schema.all(), position); len(keys) > 0 {
		return keys
	}
	var remembered []*column
	for _, c := range n.Inputs[input].Columns {
		if c.SortKey != 0 {
			key := n.read(input, c.Lineage)
			marked := *key.Column
			marked.SortKey, marked.Comparison = c.SortKey, c.Comparison
			remembered = append(remembered, &column{Column: &marked, slot: key.slot})
		}
	}
	return byPosition(remembered, position)
}

// queue holds the rows of one input until their turn has come.
//
// Where both inputs are branches of one source, waiting for one can pile up the whole source at the other.
// So a queue that grows too long takes no more rows, and gets the rest from a run of its own when it needs them.
type queue struct {
	*node
	from       *output
	key        keyMaker
	keyColumns []*column
	mapping    mapping
	filled     []*column // the output columns that its rows have
	codec      codec

	data    []byte // of entries: a key, and a record of whether that has a NULL, the origin and the row
	head    int
	first   entry // the one at head, once it has been asked for
	scratch []byte
	lastKey []byte

	taken      int64
	unsorted   bool
	overflowed bool
	mustHold   bool
	replay     *run
}

func (q *queue) isEmpty() bool { return q.head == len(q.data) }

func (q *queue) starves() bool { return q.isEmpty() && !q.from.ended && !q.overflowed }

func (q *queue) take() {
	if !q.overflowed && !q.mustHold && len(q.data)-q.head > maxBacklog {
		q.mustHold = !q.canReplay()
		q.overflowed = !q.mustHold
	}
	if !q.overflowed {
		q.taken++
		q.put()
	}
}

// canReplay reports whether a second run is sure to give the rows in the same order. After a Union All, that depends on what else asks for rows.
func (q *queue) canReplay() bool {
	for n := range q.from.node.upstream() {
		if n.Kind == model.UnionAll && !n.standIn {
			return false
		}
	}
	return true
}

func (q *queue) put() {
	row := q.run.frame.Slots
	key := q.key.of(row)
	if !q.unsorted && key < view(q.lastKey) {
		q.unsorted = true
		q.warn("the rows from %s are not sorted as the package says, first at %s; SSIS does not notice, and loses matches or order",
			quote(q.from.node.Name), q.showValues(q.keyColumns))
	}
	q.lastKey = append(q.lastKey[:0], key...)
	if q.apply(&q.mapping); q.fate != "" {
		q.divert()
		return
	}
	if q.first.record = nil; q.head > len(q.data)/2 { // the data may move
		q.data, q.head = q.data[:copy(q.data, q.data[q.head:])], 0
	}
	q.scratch = append(q.scratch[:0], byte(dt.BoolValue(q.key.hasNull(row)).Int()))
	q.scratch = q.codec.append(q.run.origin.append(q.scratch), row)
	before := cap(q.data)
	if q.data = appendSized(appendSized(q.data, key), view(q.scratch)); q.mustHold {
		q.hold(2 * (cap(q.data) - before))
	}
}

// entry is a row of a queue. Its bytes last until the queue next takes one.
type entry struct {
	key    string
	record []byte // nil at the end of the input
	size   int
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

// peek returns the first entry, which lasts until the queue changes.
func (q *queue) peek() *entry {
	if !q.first.exists() {
		q.findFirst()
	}
	return &q.first
}

func (q *queue) findFirst() {
	if q.isEmpty() && q.overflowed {
		q.refill()
	}
	if !q.isEmpty() {
		key, rest := cutSized(q.data[q.head:])
		record, rest := cutSized(rest)
		q.first = entry{view(key), record, len(q.data) - q.head - len(rest)}
	}
}

// pop removes the entry that peek returned, and gives its record.
func (q *queue) pop() []byte {
	record := q.first.record
	q.head, q.first.record = q.head+q.first.size, nil
	return record
}

// restore puts the row of a record into the output's slots.
func (q *queue) restore(record []byte) {
	var row []byte
	q.run.origin, row = cutOrigin(record[1:])
	q.codec.read(row, q.run.frame.Slots)
}

// refill runs what leads to the input again, up to its next row that the queue has not had.
func (q *queue) refill() {
	if q.replay == nil {
		q.startReplay()
	}
	for more := true; more && q.isEmpty(); {
		more = q.replay.step()
	}
	if err := q.replay.target.node.err; err != nil {
		q.halt(newError(expr.CodeInput, "", "it gets no rows, as %s", err.Message))
	}
}

func (q *queue) startReplay() {
	from := q.from.node
	q.replay, _ = q.run.newRun(q.run.flow, &place{from.Component, slices.Index(from.outputs, q.from)}) // the flow has been wired before
	q.run.closers = append(q.run.closers, q.replay.close)
	theirs, ours, skipped := q.replay.target.schema.all(), q.from.schema.all(), int64(0)
	q.replay.start()
	q.replay.target.next = listener(func() {
		if skipped < q.taken {
			skipped++
			return
		}
		for i, c := range ours {
			q.run.frame.Slots[c.slot] = q.replay.frame.Slots[theirs[i].slot]
		}
		q.run.origin = q.replay.origin
		q.put()
	})
}

// listener is a component that is no part of the flow, and hears of the rows that leave its target.
type listener func()

func (l listener) take(int) { l() }
