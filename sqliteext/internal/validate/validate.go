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

// rowName is the column of a source that takes the place of its rowid or position.
const rowName = "ssis_row"

type cursor struct {
	db      host.Database
	scan    *source.Scan
	files   *hiddenFiles
	rowCell int // the cell of rowName, or none
	rules   int
	wanted  uint32 // the output columns that the query reads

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
	s, err := settings.Parse(options, "types", "variables", "locale", "now", "all_columns")
	if err != nil {
		return nil, err
	}
	rules, err = compile(rules, from, s, watch)
	if err != nil {
		return nil, err
	}
	c := &cursor{db: db, rules: len(rules), wanted: wanted, batchRows: 1}
	if err := c.start(from, rules, s.AllColumns); err != nil {
		return nil, err
	}
	c.main.watch = watch
	return c, nil
}

// compile returns the rules ready to run, with any that the settings imply.
func compile(rules []*rule, from *source.Source, s settings.Settings, watch *host.Watch) ([]*rule, error) {
	each := func(step func(*rule) error) error {
		for _, r := range rules {
			if err := watch.Interrupted(); err != nil {
				return err
			}
			if err := step(r); err != nil {
				return err
			}
		}
		return nil
	}
	offered, err := offerColumns(from)
	if err != nil {
		return nil, err
	}
	if err := each((*rule).parse); err != nil {
		return nil, err
	}
	if len(rules) == 0 && !s.AllColumns {
		return nil, host.Usage(rulesCure, "there are no rules, so every row would pass")
	}
	if err := offered.apply(s, rules); err != nil {
		return nil, err
	}
	if err := each(func(r *rule) error { return r.compile(offered) }); err != nil || !s.AllColumns {
		return rules, err
	}
	implied, err := typeRules(rules, offered)
	return append(rules, implied...), err
}

// start scans the columns that the rules read, and after them any that say what a row is.
func (c *cursor) start(from *source.Source, rules []*rule, allColumns bool) (err error) {
	columns := scanned(rules)
	cells := len(columns)
	addCell := func(name string) int {
		column := from.Index(name)
		if column == none {
			return none
		}
		if cell := slices.Index(columns, column); cell != none {
			return cell
		}
		columns = append(columns, column)
		return len(columns) - 1
	}
	faultCell := addCell(source.FaultColumn)
	c.rowCell = addCell(rowName)
	now := time.Now()
	c.main = newChecker(rules, cells, faultCell, now, c.db.MaxValueSize())
	c.helper = newChecker(rules, cells, faultCell, now, c.db.MaxValueSize())
	c.scan, err = from.Scan(columns)
	if err == nil {
		c.files = newHiddenFiles(c.db, from, columns[:cells], allColumns)
	}
	return err
}

func (c *cursor) Close() {
	defer c.files.trace.Close()
	c.scan.Close()
}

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
	size := 0
	for c.reported < len(c.failures) && size < enoughBytes && len(cells) < enoughRows*len(Columns) {
		if c.failures[c.reported].stop != nil {
			break
		}
		row := c.report(c.failures[c.reported])
		cells = append(cells, row[:]...)
		size += len(row[inputsColumn].Data())
		c.reported++
	}
	return cells, nil
}

// advance checks one more batch, and reports whether there was one.
func (c *cursor) advance() (bool, error) {
	if c.current != nil && c.current.Rows == 0 { // the scan has ended
		return false, nil
	}
	start := time.Now()
	c.current = c.ahead
	c.ahead = nil
	if c.current == nil {
		c.current = c.read()
	}
	c.reported = 0
	if c.current.Rows == 0 {
		c.failures = c.files.takeLoose()
		return c.current.err == nil, c.current.err
	}
	c.main.failures = c.main.failures[:0]
	c.helper.failures = c.helper.failures[:0]
	if c.current.Rows < overlapRows {
		c.main.check(c.current)
	} else if err := c.checkWithHelper(c.current); err != nil {
		return false, err
	}
	if c.current.abandoned.Load() {
		return false, c.current.err
	}
	c.failures = append(append(c.failures[:0], c.main.failures...), c.helper.failures...)
	slices.SortStableFunc(c.failures, func(a, b failure) int { return a.row - b.row })

	if time.Since(start) > maxBatchTime {
		c.batchRows = max(c.batchRows/2, 1)
	} else {
		c.batchRows = min(2*c.batchRows, 1+min(c.scanned/16, maxBatchRows-1), max(maxBatchChecks/max(c.rules, 1), 1))
	}
	return true, nil
}

// checkWithHelper reads on while the helper checks, as only this goroutine may use SQLite, and then checks what is left.
func (c *cursor) checkWithHelper(b *batch) (panicked error) {
	help := func() error {
		c.helper.check(b)
		return nil
	}
	done := host.Go(help, &panicked)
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
	c.files.read(b, c.scan, c.batchRows)
	c.scanned += b.Rows
	return b
}
