package component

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
	*Context
	groupings []*grouping
	giving    int
}

type grouping struct {
	out      *Output
	key      keyMaker
	copies   []assignment // of the columns that it groups by
	grouped  []*Column    // those columns in out
	codec    codec
	measures []measure

	index   *index
	records []address // for each group
	totals  []total   // for each group, one for each measure
	given   int
}

func newAggregate(c *Context) (Component, error) {
	a := &aggregate{Context: c}
	for _, o := range c.dataOutputs() {
		g := &grouping{out: o, index: newIndex(c.Host)}
		for _, to := range o.schema.own {
			if err := a.addColumn(g, to); err != nil {
				return nil, err
			}
		}
		g.codec = newCodec(g.grouped)
		a.groupings = append(a.groupings, g)
	}
	return a, nil
}

func (a *aggregate) addColumn(g *grouping, to *Column) error {
	operation := to.Number("AggregationType")
	from, err := a.readNamedBy(to, "AggregationColumnId")
	if err != nil && operation != countAll {
		return err
	}
	if operation == groupBy {
		a.addGroupKey(&g.key, from, to)
		g.copies = append(g.copies, a.copying(from, to))
		g.grouped = append(g.grouped, to)
		return nil
	}
	m, err := a.newMeasure(operation, from, to)
	g.measures = append(g.measures, m)
	return err
}

// addGroupKey makes text equal as the column's comparison flags say, and without any only if it is the same.
func (a *aggregate) addGroupKey(key *keyMaker, from, to *Column) {
	if flags := to.Number("AggregationComparisonFlags"); flags != 0 {
		key.addOrdered(from, from.Type, order{flags: flags, locale: a.locale()})
	} else {
		key.addExact(from)
	}
}

func (a *aggregate) Take(int) error {
	for _, g := range a.groupings {
		if err := a.addTo(g); err != nil {
			return err
		}
	}
	return nil
}

func (a *aggregate) addTo(g *grouping) error {
	slots := a.Row.Slots
	key := g.key.of(slots)
	group := int(g.index.find(key).number) - 1
	if group < 0 {
		var row outcome
		a.assign(&row, g.copies)
		if row.failed() {
			return a.divert(&row)
		}
		group = a.addGroup(g, key)
	}
	totals := g.totals[group*len(g.measures):]
	for i := range g.measures {
		g.measures[i].add(&totals[i], group, slots)
	}
	return nil
}

func (a *aggregate) addGroup(g *grouping, key string) int {
	added := g.index.insert(g.codec.append(g.index.record(key), a.Row.Slots))
	g.records = grow(a.Host, g.records, added.at)
	for range g.measures {
		g.totals = grow(a.Host, g.totals, total{})
	}
	return len(g.records) - 1
}

func (a *aggregate) WaitsFor() int { return a.untilEnd() }

func (a *aggregate) Give() (bool, error) {
	if a.giving == len(a.groupings) {
		return false, nil
	}
	g := a.groupings[a.giving]
	if len(g.records) == 0 && len(g.grouped) == 0 { // without Group by, even no rows are one group
		a.addGroup(g, "")
	}
	if g.given == len(g.records) {
		a.giving++
		return true, nil
	}
	a.Row.origin = origin{}
	_, values := g.index.at(g.records[g.given])
	g.codec.read(values, a.Row.Slots)
	var row outcome
	totals := g.totals[g.given*len(g.measures):]
	for i := range g.measures {
		a.finishMeasure(&row, &g.measures[i], &totals[i], g)
	}
	g.given++
	return true, a.pass(&row, g.out)
}
