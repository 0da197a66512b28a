// Package validate implements ssis_validate: one scan of a source, which reports every rule that each row breaks.
package validate

import (
	"slices"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/settings"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/source"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// A batch starts at one row, and grows while it is quick and small beside the rows already read. So LIMIT takes effect soon.
const (
	maxBatchRows   = 4096
	maxBatchChecks = 1 << 16 // rows times rules, which bounds the failures that wait in memory
	maxBatchTime   = 10 * time.Millisecond
	// From this size on, it pays to have another core check too.
	overlapRows = 256
)

type cursor struct {
	db     host.Database
	scan   *source.Scan
	rules  int
	wanted uint32 // the output columns that the query reads

	main, helper *checker

	batchRows int
	scanned   int
	current   *batch
	ahead     *batch // read while the current one was checked
	failures  []failure
	reported  int // how many of the failures have been returned
}

// Open checks the source and every rule, and reads no row yet.
func Open(db host.Database, args []typebridge.Cell, wanted uint32) (host.Cursor, error) {
	if args[0].Data() == "" && args[0].Class() != typebridge.Text {
		return nil, host.Usage(source.Cure, "the source is not text")
	}
	if args[1].Data() == "" && args[1].Class() != typebridge.Text {
		return nil, host.Usage(rulesCure, "the rules are not text")
	}
	rules, err := parseRules(settings.Decode(args[1].Data()))
	if err != nil {
		return nil, err
	}
	from, err := source.Find(db, settings.Decode(args[0].Data()))
	if err != nil {
		return nil, err
	}
	var options typebridge.Cell
	if len(args) > 2 {
		options = args[2]
	}
	watch := host.NewWatch(db)
	if err := compile(rules, from, options, watch); err != nil {
		return nil, err
	}
	columns, faultCell := scanned(rules), none
	cells := len(columns)
	if column := from.Index(source.FaultColumn); column != none {
		columns, faultCell = append(columns, column), cells
	}
	c, now := &cursor{db: db, rules: len(rules), wanted: wanted, batchRows: 1}, time.Now()
	c.main, c.helper = newChecker(rules, cells, faultCell, now, db.MaxValueSize()), newChecker(rules, cells, faultCell, now, db.MaxValueSize())
	c.main.watch = watch
	if c.scan, err = from.Scan(columns); err != nil {
		return nil, err
	}
	return c, nil
}

func compile(rules []*rule, from *source.Source, options typebridge.Cell, watch *host.Watch) error {
	each := func(step func(*rule) error) (err error) {
		for i := 0; i < len(rules) && err == nil; i++ {
			if err = watch.Interrupted(); err == nil {
				err = step(rules[i])
			}
		}
		return err
	}
	offered, err := offerColumns(from)
	if err != nil {
		return err
	}
	if err := each((*rule).parse); err != nil {
		return err
	}
	if err := offered.apply(options, rules); err != nil {
		return err
	}
	return each(func(r *rule) error { return r.compile(offered) })
}

func (c *cursor) Close() { c.scan.Close() }

func (c *cursor) Next(cells []typebridge.Cell) ([]typebridge.Cell, error) {
	for c.reported == len(c.failures) {
		if more, err := c.advance(); !more {
			return nil, err
		}
	}
	if stop := c.failures[c.reported].stop; stop != nil {
		return nil, stop
	}
	const enoughBytes, enoughRows = 256 << 10, 256
	for size := 0; c.reported < len(c.failures) && size < enoughBytes && len(cells) < enoughRows*len(Columns); c.reported++ {
		if c.failures[c.reported].stop != nil {
			break
		}
		row := c.report(c.failures[c.reported])
		cells, size = append(cells, row[:]...), size+len(row[inputsColumn].Data())
	}
	return cells, nil
}

// advance checks one more batch, and reports whether there was one.
func (c *cursor) advance() (bool, error) {
	start := time.Now()
	if c.current, c.ahead = c.ahead, nil; c.current == nil {
		c.current = c.read()
	}
	if c.current.Rows == 0 {
		return false, c.current.err
	}
	c.main.failures, c.helper.failures = c.main.failures[:0], c.helper.failures[:0]
	if c.current.Rows < overlapRows {
		c.main.check(c.current)
	} else if err := c.checkWithHelper(c.current); err != nil {
		return false, err
	}
	if c.current.abandoned.Load() {
		return false, c.current.err
	}
	c.failures, c.reported = append(append(c.failures[:0], c.main.failures...), c.helper.failures...), 0
	slices.SortStableFunc(c.failures, func(a, b failure) int { return a.row - b.row })

	if time.Since(start) > maxBatchTime {
		c.batchRows = max(c.batchRows/2, 1)
	} else {
		c.batchRows = min(2*c.batchRows, 1+min(c.scanned/16, maxBatchRows-1), max(maxBatchChecks/c.rules, 1))
	}
	return true, nil
}

// checkWithHelper reads on while the helper checks, as only this goroutine may use SQLite, and then checks what is left.
func (c *cursor) checkWithHelper(b *batch) (panicked error) {
	done := host.Go(func() error { c.helper.check(b); return nil }, &panicked)
	defer func() { <-done }() // even in a panic, it must not outlive the batch's memory
	if !c.scan.Direct() {
		c.ahead = c.read()
	}
	c.main.check(b)
	if _, err := host.Await(c.db, done); err != nil {
		b.abandon(err)
	}
	<-done
	return panicked
}

func (c *cursor) read() *batch {
	b := new(batch)
	b.Batch, b.err = c.scan.Next(c.batchRows)
	c.scanned += b.Rows
	return b
}
