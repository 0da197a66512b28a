package component

import "github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"

// The types of a Merge Join.
const (
	fullJoin = iota
	leftJoin
	innerJoin
)

// mergeJoin joins two sorted inputs.
type mergeJoin struct {
	*Context
	queues
	joinType      int
	nullsAreEqual bool
	out           *Output

	// The right rows that have the key which is being joined, each after its length, and the next of them for the left row.
	group    []byte
	groupKey []byte
	next     int
}

func newMergeJoin(c *Context) (Component, error) {
	j := &mergeJoin{Context: c, out: c.Main(), joinType: c.Saved.Number("JoinType")}
	j.nullsAreEqual = !c.Saved.Has("TreatNullsAsEqual") || c.Saved.Flag("TreatNullsAsEqual")
	if j.joinType < fullJoin || j.joinType > innerJoin {
		return nil, unsupported("the JoinType %d is not supported", j.joinType)
	}
	var mappings [2]mapping
	for _, to := range j.out.schema.own {
		side, lineage := j.inputOf(model.Reference(to, "InputColumnID"))
		from, err := c.read(side, lineage)
		if err != nil {
			return nil, err
		}
		mappings[side].assignments = append(mappings[side].assignments, c.copying(from, to))
	}
	inputs, err := newQueues(c, c.Saved.Number("NumKeyColumns"), mappings)
	if err != nil {
		return nil, err
	}
	j.queues = inputs
	return j, nil
}

// inputOf finds a column by its id in one of the inputs, or else by its lineage id.
func (j *mergeJoin) inputOf(id string) (side int, lineage string) {
	for side, input := range j.Saved.Inputs[:2] {
		for _, saved := range input.Columns {
			if saved.ID == id {
				return side, saved.Lineage
			}
		}
	}
	if j.Inputs[0].schema.find(id) != nil {
		return 0, id
	}
	return 1, id
}

func (j *mergeJoin) Give() (bool, error) {
	left, right := j.left.peek(), j.right.peek()
	if len(j.group) > 0 {
		switch {
		case right.exists() && right.key == view(j.groupKey):
			j.collect()
			return true, nil
		case left.exists() && left.key == view(j.groupKey):
			j.sendMatch(left)
			return true, nil
		}
		j.group = j.group[:0]
	}
	switch order := left.compare(right); {
	case order > 0:
		j.sendAlone(j.right, j.left, j.joinType == fullJoin)
	case !left.exists():
		return false, nil
	case order < 0 || left.keyHasNull() && !j.nullsAreEqual:
		j.sendAlone(j.left, j.right, j.joinType != innerJoin)
	default:
		j.groupKey = append(j.groupKey[:0], right.key...)
		j.collect()
	}
	return true, nil
}

func (j *mergeJoin) collect() {
	before := cap(j.group)
	j.group = appendSized(j.group, view(j.right.pop()))
	if cap(j.group) != before {
		j.Host.Hold(2 * (cap(j.group) - before))
	}
}

func (j *mergeJoin) sendMatch(left *entry) {
	record, rest := cutSized(j.group[j.next:])
	j.right.restore(record)
	j.left.restore(left.record)
	j.next = len(j.group) - len(rest)
	if len(rest) == 0 {
		j.next = 0
		j.left.pop()
	}
	j.out.send()
}

func (j *mergeJoin) sendAlone(from, other *queue, isKept bool) {
	record := from.pop()
	if isKept {
		from.restore(record)
		j.Row.setNull(other.filled)
		j.out.send()
	}
}
