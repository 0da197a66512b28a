// Package compare implements ssis_compare, which lists the differences between two sources.
//
// Each source is read once. Its rows become records, which sort by their key (record.go), and the records of each
// side are sorted within a bound on memory (sorter.go). The two sorted streams are then walked together. Records that
// are the same byte for byte cancel at once, and only the rest of each key are decoded and paired (match.go).
package compare

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/filetable"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/source"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Columns are the columns of ssis_compare.
var Columns = []string{"difference", "key", "column", "a", "b", "count"}

// Arguments are its arguments. SQLite makes them hidden columns, so they cannot be named a and b.
var Arguments = []string{"source_a", "source_b", "settings"}

// keyWanted is the bit of the column key, among those that a query reads.
const keyWanted = 1 << 1

// side is one of the two sources.
type side int

const (
	sideA side = iota
	sideB
	sides
)

func (s side) String() string { return [...]string{"a", "b"}[s] }

func (s side) other() side { return sideB - s }

type cursor struct {
	db       host.Database
	plan     *plan
	sources  [sides]*source.Source
	watch    *host.Watch
	store    *store
	matcher  matcher
	wantsKey bool

	streams [sides]*stream // nil until the first row is asked for
	pending []difference   // of the current key, and not yet given
}

// Open checks the sources and the settings, and reads no row yet.
func Open(db host.Database, args []typebridge.Cell, wanted uint32) (host.Cursor, error) {
	c := &cursor{db: db, watch: host.NewWatch(db), wantsKey: wanted&keyWanted != 0}
	for s := range sides {
		if args[s].Class() != typebridge.Text && args[s].Data() == "" {
			return nil, host.Usage(source.Cure, "the source %s is not text", s)
		}
		found, err := source.Find(db, decode(args[s]))
		if err != nil {
			return nil, err
		}
		c.sources[s] = found
	}
	var argument typebridge.Cell
	if len(args) > int(sides) {
		argument = args[sides]
	}
	options, err := parseOptions(argument)
	if err != nil {
		return nil, err
	}
	c.plan, err = newPlan(c.sources, options)
	if err != nil {
		return nil, err
	}
	c.store = &store{db: db, memory: options.memory}
	c.matcher = matcher{plan: c.plan, watch: c.watch, memory: options.memory}
	return c, nil
}

func (c *cursor) Close() { c.store.close() }

func (c *cursor) Next(cells []typebridge.Cell) ([]typebridge.Cell, error) {
	const enoughRows, enoughBytes = 256, 256 << 10
	if c.streams[sideB] == nil {
		if err := c.sortSources(); err != nil {
			return nil, err
		}
	}
	for size := 0; size < enoughBytes && len(cells) < enoughRows*len(Columns); {
		if len(c.pending) == 0 {
			more, err := c.advance()
			if err != nil {
				return nil, err
			}
			if !more {
				break
			}
			continue
		}
		start := len(cells)
		cells = c.appendRow(cells, c.pending[0])
		c.pending = c.pending[1:]
		for _, cell := range cells[start:] {
			size += len(cell.Data())
		}
	}
	return cells, nil
}

func (c *cursor) sortSources() error {
	sorter := &sorter{store: c.store}
	defer sorter.wait()
	for s := range sides {
		if err := c.readSource(s, sorter); err != nil {
			return err
		}
		parts, err := sorter.finish()
		if err != nil {
			return err
		}
		c.streams[s], err = newStream(c.store, parts)
		if err != nil {
			return err
		}
	}
	return nil
}

const batchRows = 2048

func (c *cursor) readSource(s side, sorter *sorter) error {
	scan, err := c.sources[s].Scan(c.plan.scanned[s])
	if err != nil {
		return err
	}
	traced := &tracedScan{Scan: scan, trace: filetable.NewTrace(c.db)}
	defer traced.trace.Close()
	defer scan.Close()
	encoder := encoder{plan: c.plan, side: s, source: c.sources[s], isReported: map[string]bool{}}
	encode := func(b tracedBatch) {
		for i := range b.Rows {
			sorter.add(encoder.encode(b.Row(i), encoder.faultOf(&b, i)))
		}
		for _, fault := range encoder.looseFaults(b.loose) {
			if c.plan.hasFault {
				sorter.add(encoder.encode(make([]typebridge.Cell, len(c.plan.scanned[s])), fault))
			}
		}
	}
	b := traced.read()
	for b.err == nil && b.Rows > 0 {
		b = useAndRead(traced, b, encode)
		if b.err == nil {
			b.err = sorter.flushIfFull()
		}
		if b.err == nil {
			b.err = c.watch.Interrupted()
		}
	}
	return b.err
}

// useAndRead uses a batch and returns the next. It does both at once if the batch outlasts the reading.
func useAndRead(scan *tracedScan, b tracedBatch, use func(tracedBatch)) (next tracedBatch) {
	if scan.Direct() {
		use(b)
		return scan.read()
	}
	var panicked error
	done := host.Go(func() error {
		use(b)
		return nil
	}, &panicked)
	defer func() { // even in a panic, it must not outlive the batch's memory
		<-done
		next.err = cmp.Or(next.err, panicked)
	}()
	return scan.read()
}

// advance finds the differences of the next group that may have any, and reports whether there was such a group.
func (c *cursor) advance() (bool, error) {
	a, b := c.streams[sideA], c.streams[sideB]
	c.matcher.reset()
	group := "" // no record has that
	for !a.ended() || !b.ended() {
		if err := c.watch.Interrupted(); err != nil {
			return false, err
		}
		order := compareHeads(a, b)
		if order == 0 {
			if err := advanceBoth(a, b); err != nil {
				return false, err
			}
			continue
		}
		s := sideA
		if order > 0 {
			s = sideB
		}
		head := c.streams[s].head()
		if group != "" && head.group() != group {
			break
		}
		group = head.group()
		if err := c.matcher.add(s, head); err != nil {
			return false, err
		}
		if err := c.streams[s].advance(); err != nil {
			return false, err
		}
	}
	var err error
	c.pending, err = c.matcher.differences()
	return group != "", err
}

// compareHeads puts a stream that has ended last. One of the two has not.
func compareHeads(a, b *stream) int {
	switch {
	case a.ended():
		return 1
	case b.ended():
		return -1
	}
	return strings.Compare(a.head().bytes, b.head().bytes)
}

func advanceBoth(a, b *stream) error {
	if err := a.advance(); err != nil {
		return err
	}
	return b.advance()
}

func (c *cursor) appendRow(cells []typebridge.Cell, d difference) []typebridge.Cell {
	var key, column, a, b typebridge.Cell
	if c.wantsKey {
		key = typebridge.TextCell(c.plan.keyJSON(d.row))
	}
	kind := [sides]string{"only_a", "only_b"}[d.row.side]
	if d.changed != nil {
		kind = "changed"
		column = typebridge.TextCell(c.plan.columns[d.column].name)
		a, b = d.row.values[d.column].cell, d.changed.values[d.column].cell
	}
	return append(cells, typebridge.TextCell(kind), key, column, a, b, typebridge.IntegerCell(d.count))
}

// keyJSON returns the key of a row as a JSON object. If that is all NULL, only a fault can tell which row is meant.
func (p *plan) keyJSON(r *row) string {
	keySize := len(p.key())
	isKeyless := !slices.ContainsFunc(r.values[:keySize], func(v value) bool { return v.cell.Class() != typebridge.Null })
	var members []string
	for i, c := range p.columns {
		cell := r.values[i].cell
		isShown := i < keySize
		if c.isFault {
			isShown = cell.Class() != typebridge.Null && (isShown || isKeyless)
		}
		if isShown {
			members = append(members, host.JSONMember(c.name, cell))
		}
	}
	return "{" + strings.Join(members, ",") + "}"
}
