package compare

import (
	"slices"
	"strings"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
)

// row stands for the identical rows of one side that the other side does not have byte for byte.
type row struct {
	side   side
	record record
	values []value
	count  int64 // how many of them are not paired yet
}

// difference is a row of the result.
type difference struct {
	row     *row
	changed *row // the row of b, if row is of a and has changed
	column  int  // in which it has
	count   int64
}

// matcher pairs the rows of one group. Its slices are reused from group to group.
type matcher struct {
	plan   *plan
	watch  *host.Watch
	memory int64

	rows   [sides][]row // in the order of their records
	values []value
	held   int64
	mixed  []*row
	found  []difference
}

func (m *matcher) reset() {
	for s := range sides {
		m.rows[s] = m.rows[s][:0]
	}
	m.values = m.values[:0]
	m.held = 0
}

func (m *matcher) add(s side, r record) error {
	if last := len(m.rows[s]) - 1; last >= 0 && m.rows[s][last].record == r {
		m.rows[s][last].count++
		return nil
	}
	width := len(m.plan.columns)
	m.held += int64(len(r.bytes) + int(unsafe.Sizeof(row{})) + width*int(unsafe.Sizeof(value{})+unsafe.Sizeof(difference{})))
	if m.held > m.memory/2 {
		return memoryError(m.memory, "too many rows that differ are alike to be paired", `, or name a "key" that tells them apart`)
	}
	if len(m.rows[s]) > 0 { // so that a large group does not keep whole pieces in memory
		r.bytes = strings.Clone(r.bytes)
	}
	values := m.newValues(width)
	cells := r.bytes[r.groupSize:]
	for i, c := range m.plan.columns {
		cell, rest := r.cutCell(cells)
		c.read(&values[i], cell)
		cells = rest
	}
	m.rows[s] = append(m.rows[s], row{side: s, record: r, values: values, count: 1})
	return nil
}

func (m *matcher) newValues(width int) []value {
	const rowsAtATime = 16
	if len(m.values)+width > cap(m.values) {
		m.values = make([]value, 0, rowsAtATime*width)
	}
	start := len(m.values)
	m.values = m.values[:start+width]
	return m.values[start:]
}

// differences returns what is left of the group once equal rows are paired. It lasts until the next reset.
func (m *matcher) differences() ([]difference, error) {
	m.found = m.found[:0]
	m.mixed = m.mixed[:0]
	for s := range sides {
		for i := range m.rows[s] {
			m.mixed = append(m.mixed, &m.rows[s][i])
		}
	}
	if err := m.pairEqual(m.mixed, 0); err != nil {
		return nil, err
	}
	if m.plan.keySize > 0 {
		if err := m.pairChanged(); err != nil {
			return nil, err
		}
	}
	for s := range sides {
		m.listUnpaired(s)
	}
	return m.found, nil
}

func (m *matcher) tolerance(column int) float64 {
	if column < m.plan.keySize {
		return 0
	}
	return m.plan.tolerance
}

func (m *matcher) equalIn(column int, a, b *row) bool {
	return m.plan.columns[column].equal(&a.values[column], &b.values[column], m.tolerance(column))
}

// equalUpTo reports whether two rows are equal in their first columns.
func (m *matcher) equalUpTo(columns int, a, b *row) bool {
	for column := range columns {
		if !m.equalIn(column, a, b) {
			return false
		}
	}
	return true
}

func sortBy(column int, rows []*row) {
	slices.SortStableFunc(rows, func(a, b *row) int { return order(&a.values[column], &b.values[column]) })
}

// pairEqual cancels the equal rows of the two sides. To try each with each would be quadratic,
// so it first splits them wherever a column, from the given one on, has a gap that no pair can bridge.
func (m *matcher) pairEqual(rows []*row, column int) error {
	if !slices.ContainsFunc(rows, func(r *row) bool { return r.side != rows[0].side }) {
		return nil
	}
	if len(rows) == 2 {
		m.cancelIfEqual(rows[0], rows[1])
		return nil
	}
	if column == len(m.plan.columns) {
		return m.pairNeighbours(rows)
	}
	if err := m.watch.Interrupted(); err != nil {
		return err
	}
	sortBy(column, rows)
	start := 0
	for end := 1; end <= len(rows); end++ {
		if end < len(rows) && !apart(&rows[end-1].values[column], &rows[end].values[column], m.tolerance(column)) {
			continue
		}
		if err := m.pairEqual(rows[start:end], column+1); err != nil {
			return err
		}
		start = end
	}
	return nil
}

// pairNeighbours is pairEqual for rows that no gap splits. It goes along the column in which they are spread
// widest, and pairs each row with the lowest ones that it equals.
func (m *matcher) pairNeighbours(rows []*row) error {
	column := m.widestColumn(rows)
	sortBy(column, rows)
	var waiting [sides][]*row
	for _, r := range rows {
		if err := m.watch.Interrupted(); err != nil {
			return err
		}
		others := waiting[r.side.other()]
		for len(others) > 0 && (others[0].count == 0 || apart(&others[0].values[column], &r.values[column], m.tolerance(column))) {
			others = others[1:]
		}
		for i := 0; i < len(others) && r.count > 0; i++ {
			m.cancelIfEqual(others[i], r)
		}
		waiting[r.side.other()] = others
		if r.count > 0 {
			waiting[r.side] = append(waiting[r.side], r)
		}
	}
	return nil
}

func (m *matcher) widestColumn(rows []*row) int {
	widest := 0
	widestSpread := 0.0
	for column := range m.plan.columns {
		low := rows[0].values[column].number.nearest
		high := low
		for _, r := range rows {
			low = min(low, r.values[column].number.nearest)
			high = max(high, r.values[column].number.nearest)
		}
		if high-low > widestSpread {
			widest = column
			widestSpread = high - low
		}
	}
	return widest
}

func (m *matcher) cancelIfEqual(a, b *row) {
	if b.count > 0 && a.count > 0 && m.equalUpTo(len(m.plan.columns), a, b) {
		pair(a, b)
	}
}

// pair takes as many rows as it can from both, and returns how many.
func pair(a, b *row) int64 {
	count := min(a.count, b.count)
	a.count -= count
	b.count -= count
	return count
}

// pairChanged pairs the rows that are left and have equal keys, and lists the columns in which they differ.
func (m *matcher) pairChanged() error {
	others := m.rows[sideB]
	for i := range m.rows[sideA] {
		if err := m.watch.Interrupted(); err != nil {
			return err
		}
		for len(others) > 0 && others[0].count == 0 {
			others = others[1:]
		}
		a := &m.rows[sideA][i]
		for j := 0; j < len(others) && a.count > 0; j++ {
			if b := &others[j]; b.count > 0 && m.equalUpTo(m.plan.keySize, a, b) {
				m.listChanges(a, b)
			}
		}
	}
	return nil
}

func (m *matcher) listChanges(a, b *row) {
	count := pair(a, b)
	for column := m.plan.keySize; column < len(m.plan.columns); column++ {
		if !m.equalIn(column, a, b) {
			m.found = append(m.found, difference{row: a, changed: b, column: column, count: count})
		}
	}
}

// listUnpaired lists the rows that only one side has. Those that show the same key are counted together.
func (m *matcher) listUnpaired(s side) {
	first := len(m.found)
	keySize := len(m.plan.key())
	sameCell := func(a, b value) bool { return a.cell == b.cell }
	for i := range m.rows[s] {
		r := &m.rows[s][i]
		last := len(m.found) - 1
		switch {
		case r.count == 0:
		case last >= first && slices.EqualFunc(m.found[last].row.values[:keySize], r.values[:keySize], sameCell):
			m.found[last].count += r.count
		default:
			m.found = append(m.found, difference{row: r, count: r.count})
		}
	}
}
