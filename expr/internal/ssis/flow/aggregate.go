package flow

import "github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"

// The operations of an Aggregate.
const (
	groupBy = iota
	count
	countAll
	countDistinct
	sum
	average
	minimum
	maximum
)

// aggregate groups rows, in a way of its own for each output. Groups leave in the order in which they first appeared.
type aggregate struct {
	*node
	groupings []*grouping
	giving    int
}

type grouping struct {
	out      *output
	key      keyMaker
	columns  []assignment // those that it groups by
	codec    codec
	measures []measure

	index   *index
	records []address // for each group
	totals  []total   // for each group, one for each measure
	given   int
}

func newAggregate(n *node) component {
	a := &aggregate{node: n}
	for _, o := range n.dataOutputs() {
		g := &grouping{out: o, index: newIndex(n)}
		var grouped []*column
		for _, to := range o.schema.own {
			operation := to.Number("AggregationType")
			if operation == countAll {
				g.measures = append(g.measures, n.newMeasure(operation, nil, to))
				continue
			}
			from := n.read(0, model.Reference(to, "AggregationColumnId"))
			if operation == groupBy {
				n.addGroupKey(&g.key, from, to)
				g.columns, grouped = append(g.columns, n.copying(from, to)), append(grouped, to)
			} else {
				g.measures = append(g.measures, n.newMeasure(operation, from, to))
			}
		}
		g.codec = newCodec(grouped)
		a.groupings = append(a.groupings, g)
	}
	return a
}

// addGroupKey makes text equal as the column's comparison flags say, and without any only if it is the same.
func (n *node) addGroupKey(key *keyMaker, from, to *column) {
	if flags := to.Number("AggregationComparisonFlags"); flags != 0 {
		key.addOrdered(from, from.Type, order{flags: flags, locale: n.locale(n.Place.LocaleID)})
	} else {
		key.addExact(from)
	}
}

func (a *aggregate) take(int) {
	row := a.run.frame.Slots
	for _, g := range a.groupings {
		key := g.key.of(row)
		group := int(g.index.find(key).number) - 1
		if group < 0 {
			if a.assign(g.columns); a.fate != "" {
				a.divert()
				continue
			}
			group = a.addGroup(g, key)
		}
		totals := g.totals[group*len(g.measures):]
		for i := range g.measures {
			g.measures[i].add(&totals[i], group, row)
		}
	}
}

func (a *aggregate) addGroup(g *grouping, key string) int {
	added := g.index.insert(g.codec.append(g.index.record(key), a.run.frame.Slots))
	g.records = grow(a.node, g.records, added.at)
	for range g.measures {
		g.totals = grow(a.node, g.totals, total{})
	}
	return len(g.records) - 1
}

func (a *aggregate) waitsFor() int { return a.untilEnd() }

func (a *aggregate) give() bool {
	if a.giving == len(a.groupings) {
		return false
	}
	g := a.groupings[a.giving]
	if len(g.records) == 0 && len(g.columns) == 0 { // without Group by, even no rows are one group
		a.addGroup(g, "")
	}
	if g.given == len(g.records) {
		a.giving++
		return true
	}
	a.run.origin = origin{}
	_, row := g.index.at(g.records[g.given])
	g.codec.read(row, a.run.frame.Slots)
	for i := range g.measures {
		a.finishMeasure(&g.measures[i], &g.totals[g.given*len(g.measures)+i], g)
	}
	g.given++
	a.pass(g.out)
	return true
}
