package flow

import "github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"

// The types of a Merge Join.
const (
	fullJoin = iota
	leftJoin
	innerJoin
)

// mergeJoin joins two sorted inputs.
type mergeJoin struct {
	queues
	node          *node
	joinType      int
	nullsAreEqual bool
	out           *output

	// The right rows that have the key which is being joined, each after its length, and the next of them for the left row.
	group    []byte
	groupKey []byte
	next     int
}

func newMergeJoin(n *node) component {
	j := &mergeJoin{node: n, out: n.main(), joinType: n.Number("JoinType"), nullsAreEqual: !n.Has("TreatNullsAsEqual") || n.Flag("TreatNullsAsEqual")}
	if j.joinType < fullJoin || j.joinType > innerJoin {
		n.refuse(unsupported("the JoinType %d is not supported", j.joinType))
	}
	type inputColumn struct {
		side    int
		lineage string
	}
	byID := map[string]inputColumn{}
	for side, input := range n.Inputs[:2] {
		for _, c := range input.Columns {
			byID[c.ID] = inputColumn{side, c.Lineage}
		}
	}
	var mappings [2]mapping
	for _, to := range j.out.schema.own {
		id := model.Reference(to, "InputColumnID")
		from, known := byID[id]
		if !known {
			if from.lineage = id; n.inputs[0].schema.find(id) == nil {
				from.side = 1
			}
		}
		mappings[from.side].assignments = append(mappings[from.side].assignments, n.copying(n.read(from.side, from.lineage), to))
	}
	j.queues = newQueues(n, n.Number("NumKeyColumns"), mappings)
	return j
}

func (j *mergeJoin) give() bool {
	left, right := j.left.peek(), j.right.peek()
	if len(j.group) > 0 {
		switch {
		case right.exists() && right.key == view(j.groupKey):
			j.collect()
			return true
		case left.exists() && left.key == view(j.groupKey):
			j.sendMatch(left)
			return true
		}
		j.group = j.group[:0]
	}
	switch order := left.compare(right); {
	case order > 0:
		j.sendAlone(j.right, j.left, j.joinType == fullJoin)
	case !left.exists():
		return false
	case order < 0 || left.keyHasNull() && !j.nullsAreEqual:
		j.sendAlone(j.left, j.right, j.joinType != innerJoin)
	default:
		j.groupKey = append(j.groupKey[:0], right.key...)
		j.collect()
	}
	return true
}

func (j *mergeJoin) collect() {
	before := cap(j.group)
	j.group = appendSized(j.group, view(j.right.pop()))
	j.node.hold(2 * (cap(j.group) - before))
}

func (j *mergeJoin) sendMatch(left *entry) {
	record, rest := cutSized(j.group[j.next:])
	j.right.restore(record)
	j.left.restore(left.record)
	if j.next = len(j.group) - len(rest); len(rest) == 0 {
		j.next = 0
		j.left.pop()
	}
	j.out.send()
}

func (j *mergeJoin) sendAlone(from, other *queue, kept bool) {
	if record := from.pop(); kept {
		from.restore(record)
		j.node.setNull(other.filled)
		j.out.send()
	}
}
