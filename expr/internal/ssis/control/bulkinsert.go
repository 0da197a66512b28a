package control

import (
	"cmp"
	"errors"
	"io"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/flow"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
)

// bulkInsert is one run of a Bulk Insert Task.
type bulkInsert struct {
	*Run
	task    *frame
	file    external.File
	columns []tsql.Column
	loader  *tsql.Loader

	row   []dt.Value
	arena dt.Arena
	check convert.Func // of a cell's text

	seen      int // records so far
	loaded    int64
	misfits   int
	firstStop *expr.Error
}

func (r *Run) describeBulkInsert(f *frame) error {
	path, err := f.connectionPath(f.Get("SourceConnectionName"))
	f.detail = path + " into " + f.Get("DestinationTableName")
	switch {
	case f.Flag("UseFormatFile"):
		return external.Errorf(expr.CodeUnsupported, "", "a Bulk Insert with a format file is not supported")
	case strings.Contains(f.Get("DataFileType"), "Native"):
		return external.Errorf(expr.CodeUnsupported, "", "a Bulk Insert of a file in the native format is not supported")
	}
	return cmp.Or(needSQLServer(f.pkg.Connection(f.Get("DestinationConnectionName"))), err)
}

// terminator reads the designer's name for one, such as Comma {,} or {CR}{LF}.
func terminator(saved string) string {
	if saved == "Tab" {
		return "\t"
	}
	if _, inBraces, isNamed := strings.Cut(saved, " {"); isNamed {
		saved = strings.TrimSuffix(inBraces, "}")
	}
	return strings.NewReplacer("{CR}", "\r", "{LF}", "\n", "{t}", "\t", `\r\n`, "\r\n", `\t`, "\t", `\n`, "\r\n").Replace(saved)
}

func (b *bulkInsert) layout() records.Layout {
	const oemCodePage = 437
	rowEnd := terminator(cmp.Or(b.task.Get("RowTerminator"), "{CR}{LF}"))
	if b.options.AnyLineEnds && strings.Trim(rowEnd, "\r\n") == "" {
		rowEnd = records.LineEnd
	}
	layout := records.Layout{
		CodePage: cmp.Or(b.task.Number("CodePage"), codepage.Western), RunOn: true,
		Columns: records.Delimited(len(b.columns), terminator(cmp.Or(b.task.Get("FieldTerminator"), "Tab")), rowEnd),
	}
	switch {
	case strings.Contains(b.task.Get("DataFileType"), "WideChar"):
		layout.CodePage = records.UTF16LE
	case b.task.Get("CodePage") == "OEM":
		layout.CodePage = oemCodePage
	}
	return layout
}

func (r *Run) performBulkInsert(f *frame) error {
	file, err := r.connectionFile(f.pkg.Connection(f.Get("SourceConnectionName")))
	if err != nil {
		return err
	}
	session := r.session(f, f.pkg.Connection(f.Get("DestinationConnectionName")))
	b := &bulkInsert{Run: r, task: f, file: file, check: convert.Read(dt.Of(dt.WStr), dt.Of(dt.WStr), locale.Default())}
	b.arena.SetLimits(dt.MaxValueSize, dt.MaxRowMemory)
	b.columns, err = session.Describe(f.Get("DestinationTableName"))
	if err != nil {
		return err
	}
	savepoint, err := r.database.Begin()
	if err != nil {
		return err
	}
	if err := b.load(session); err != nil {
		return cmp.Or(savepoint.Undo(), err)
	}
	return savepoint.Keep()
}

func (b *bulkInsert) load(session *tsql.Session) error {
	f := b.task
	options := tsql.LoadOptions{
		Fast: true, KeepNulls: f.Flag("KeepNulls"), KeepIdentity: f.Flag("KeepIdentity"),
		CheckConstraints: !f.Has("CheckConstraints") || f.Flag("CheckConstraints"),
	}
	for _, column := range b.columns {
		options.Columns = append(options.Columns, tsql.Column{Name: column.Name, Type: dt.Of(dt.WStr)})
	}
	var err error
	b.loader, err = session.Load(f.Get("DestinationTableName"), options)
	if err != nil {
		return err
	}
	b.row = make([]dt.Value, len(b.columns))
	if err := b.readFile(); err != nil {
		return err
	}
	err = b.loader.EndBatch(true) // if the task fails, all of it is undone
	switch {
	case err != nil:
		return err
	case b.firstStop != nil && !b.options.KeepGoing:
		return b.firstStop
	case b.firstStop != nil:
		f.warnOpenly("SSIS would fail, but keep_going drops the rows that it would fail on")
		f.warn("the first is %s", b.firstStop.Message)
	case b.misfits > 0:
		f.warnOpenly("it leaves out %d rows, which is within its MaximumErrors", b.misfits)
	case b.seen == 1 && b.loaded == 0:
		f.err = external.Errorf(expr.CodeInput, `Check its terminators, or set {"line_ends": "any"}`,
			"the file %s gives no rows, as all of it is one record", external.Quote(b.file.Name))
	}
	return nil
}

func (b *bulkInsert) readFile() error {
	opened, err := b.file.Open()
	if err != nil {
		return err
	}
	defer opened.Close()
	reader, err := records.NewReader(opened, b.layout(), 0)
	var batch records.Batch
	for err == nil {
		err = reader.Read(&batch)
		for record := range batch.Len() {
			if err := b.add(&batch, record); err != nil {
				return err
			}
		}
		if interrupted := b.ctx.Err(); interrupted != nil {
			return interrupted
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return external.Unreadable(b.file.Name, err)
}

func (b *bulkInsert) add(batch *records.Batch, record int) error {
	b.seen++
	if last := b.task.Number("LastRow"); b.seen < b.task.Number("FirstRow") || last > 0 && b.seen > last {
		return nil
	}
	line := int64(batch.Line(record))
	if batch.Count(record) < len(b.row) {
		if strings.TrimSpace(batch.Raw(record)) == "" {
			return nil
		}
		short := &tsql.Violation{Code: expr.CodeSQL, Column: -1, Message: "the file ends in the middle of a row"}
		return b.reject(short, line, nil)
	}
	b.arena.Reset()
	for i := range b.row {
		b.row[i] = dt.NullValue()
		if cell := batch.Cell(record, i); cell != "" {
			b.row[i], _ = b.check(&b.arena, dt.BytesValue(cell)) // the reader gives only sound text, of a size that fits
		}
	}
	violation, err := b.loader.Insert(b.row)
	switch {
	case err != nil:
		return err
	case violation == nil:
		b.loaded++
		return nil
	case violation.Column < 0:
		return b.reject(violation, line, nil)
	}
	cell := flow.Cell{Name: b.columns[violation.Column].Name, Value: expr.Text(batch.Cell(record, violation.Column))}
	return b.reject(violation, line, []flow.Cell{cell})
}

// reject records a row that is not loaded. Up to MaximumErrors values may be misfits, but no constraint may be broken.
func (b *bulkInsert) reject(violation *tsql.Violation, line int64, inputs []flow.Cell) error {
	f := b.task
	err := external.Errorf(violation.Code, "Correct the file", "line %d: %s", line, violation.Message)
	action := model.Fail
	if violation.Code.InRow() {
		b.misfits++
		if b.misfits <= f.Number("MaximumErrors") {
			action = model.Ignore
		}
	}
	if action == model.Fail {
		b.firstStop = cmp.Or(b.firstStop, err)
	}
	reject := flow.Reject{
		Flow: f.Place.String(), Component: f.Name, Source: f.Name, File: b.file.Name, Row: line,
		Action: string(action), Err: err, Inputs: inputs,
	}
	if inputs != nil {
		reject.Column = inputs[0].Name
	}
	return b.recordReject(f, reject)
}
