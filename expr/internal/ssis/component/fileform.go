package component

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

const cureByResaving = "Save the file as the connection expects it, or change the connection"

// fileForm looks at the start of a file for signs that it is not what the connection expects.
// What would give no rows, or only garbage, is an error. What SSIS would load all the same is a warning.
type fileForm struct {
	*Context
	format *model.FlatFile
	layout records.Layout
	name   string
}

func (f fileForm) check(sample []byte) error {
	if len(sample) == 0 {
		f.Warn("the file %s is empty", quote(f.name))
		return nil
	}
	if err := f.checkEncoding(sample); err != nil {
		return err
	}
	text := decodeSample(sample, f.layout.CodePage)
	if text == "" {
		return nil // the reader says what is wrong with the bytes, and where
	}
	if err := f.checkLineEnds(text); err != nil {
		return err
	}
	first := f.format.Columns[0].Delimiter
	if len(f.format.Columns) > 1 && strings.Trim(text, "\r\n") != "" && !strings.Contains(text, first) {
		return f.wrongDelimiter(text)
	}
	return f.checkNames(sample)
}

func (f fileForm) wrong(cure, format string, args ...any) *expr.Error {
	return newError(expr.CodeInput, cure, "the file %s %s", quote(f.name), fmt.Sprintf(format, args...))
}

// which names the file in a warning, if the connection has several.
func (f fileForm) which() string {
	if f.format.FileNames == nil {
		return "the file"
	}
	return "the file " + quote(f.name)
}

func (f fileForm) checkEncoding(sample []byte) error {
	page := f.layout.CodePage
	isWide := records.IsUTF16(page)
	switch zeros := bytes.Count(sample, []byte{0}); {
	case bytes.HasPrefix(sample, []byte("PK\x03\x04")), bytes.HasPrefix(sample, []byte("\xD0\xCF\x11\xE0")):
		return f.wrong("Save it as text", "is a spreadsheet or an archive")
	case !isWide && zeros > len(sample)/4:
		return f.wrong(cureByResaving, "is UTF-16, but the connection reads %s", records.EncodingName(page))
	case isWide && zeros == 0 && bytes.ContainsRune(sample, '\n'):
		return f.wrong(cureByResaving, "is not UTF-16, which the connection reads as it is set to Unicode")
	case !isWide && page != codepage.UTF8 && looksLikeUTF8(sample):
		f.Warn("%s looks like UTF-8, but the connection reads %s, which garbles letters outside ASCII",
			f.which(), records.EncodingName(page))
	}
	return nil
}

func (f fileForm) checkLineEnds(text string) error {
	rowEnd := rowDelimiterOf(f.format)
	headerEnd := cmp.Or(f.format.HeaderDelimiter, rowEnd)
	lines := strings.TrimRight(text, "\r\n")
	found := lineEndOf(lines)
	lacks := func(text, delimiter string) bool {
		isExcused := f.Env.AnyLineEnds && isLineEnd(delimiter)
		return found != "" && !isExcused && !strings.Contains(text, delimiter)
	}
	switch {
	case lacks(lines, rowEnd) && (f.format.Qualifier == "" || !strings.HasSuffix(text, rowEnd)):
		err := f.wrong(f.cureFor(rowEnd), "ends its lines with %s, but the connection ends rows with %s",
			showDelimiter(found), showDelimiter(rowEnd))
		if f.format.HasNames || f.format.HeaderRows > 0 { // the whole file is taken for the header
			return NoRows{err}
		}
		return err
	case f.format.HeaderRows > 0 && lacks(text, headerEnd):
		return NoRows{f.wrong(f.cureFor(headerEnd),
			"lacks %s, with which the connection ends its header rows", showDelimiter(headerEnd))}
	case rowEnd == "\n" && !f.Env.AnyLineEnds && strings.Contains(text, "\r\n"):
		f.Warn("%s ends its lines with CRLF and the connection with LF, which leaves a CR in the last column", f.which())
	}
	return nil
}

// cureFor returns the cure for a file that lacks a row delimiter.
func (f fileForm) cureFor(delimiter string) string {
	if !isLineEnd(delimiter) {
		return cureByResaving
	}
	return cmp.Or(f.Env.Cure(external.AnyLineEnds, f.Saved), cureByResaving)
}

// wrongDelimiter returns the error for some text of the file that lacks the connection's delimiter.
func (f fileForm) wrongDelimiter(text string) error {
	return f.wrong(cureByResaving, "has %s between its columns, where the connection expects %s",
		cmp.Or(likelyDelimiter(text), "nothing"), showDelimiter(f.format.Columns[0].Delimiter))
}

// checkNames compares the first record with the connection's columns.
// SSIS skips the names unread, so other or reordered columns load without a word.
func (f fileForm) checkNames(sample []byte) error {
	first := firstRecords(sample, f.layout)
	if first.Len() == 0 {
		return nil
	}
	format := f.format
	// Other rows may hold the delimiter by chance, as a decimal comma, but the names would not.
	names, _, _ := strings.Cut(first.Raw(0), "\n")
	lacksDelimiter := len(format.Columns) > 1 && !strings.Contains(names, format.Columns[0].Delimiter)
	if format.HasNames && lacksDelimiter && likelyDelimiter(names) != "" {
		return f.wrongDelimiter(names)
	}
	for i, c := range format.Columns {
		name := strings.Trim(first.Cell(0, i), " \r\"")
		switch isSame := strings.EqualFold(asColumnName(name), asColumnName(c.Name)); {
		case isSame && i == 0 && !format.HasNames && format.SkippedRows == 0:
			f.Warn("the first row has the column names, but the connection takes it for data")
			return nil
		case !isSame && format.HasNames && c.Width == 0 && name != "":
			f.Warn("column %d of %s is named %s, and of the connection %s; SSIS goes by position", i+1, f.which(),
				phrase.Quote(name), quote(c.Name))
			return nil
		}
	}
	return nil
}

// firstRecords returns the first batch of a sample, which is empty if that cannot be read.
func firstRecords(sample []byte, layout records.Layout) *records.Batch {
	const aFewRecords = 4 << 10
	var batch records.Batch
	if reader, err := records.NewReader(bytes.NewReader(sample), layout, min(bufferFor(sample), aFewRecords)); err == nil {
		_ = reader.Read(&batch) // reading the whole file meets any error again
	}
	return &batch
}

// asColumnName returns a heading as the designer names its column, which puts spaces for what a name may not have.
func asColumnName(heading string) string {
	return strings.Join(strings.FieldsFunc(heading, func(r rune) bool { return strings.ContainsRune(" \r\"./\\:[]=", r) }), " ")
}

// decodeSample returns the lines of a sample, or as much of them as is whole.
func decodeSample(sample []byte, codePage int) string {
	layout := records.Layout{CodePage: codePage, Columns: records.Delimited(1, "", records.LineEnd)}
	const piece = 16 << 10
	reader, err := records.NewReader(bytes.NewReader(sample), layout, min(bufferFor(sample), piece))
	var text strings.Builder
	text.Grow(len(sample))
	var batch records.Batch
	for err == nil {
		err = reader.Read(&batch)
		for row := range batch.Len() {
			text.WriteString(batch.Raw(row))
		}
	}
	return text.String()
}

func looksLikeUTF8(sample []byte) bool {
	sample = bytes.TrimPrefix(sample[:bytes.LastIndexByte(sample, '\n')+1], []byte("\uFEFF"))
	return !wstr.IsASCII(view(sample)) && utf8.Valid(sample)
}

func lineEndOf(text string) string {
	for _, end := range [...]string{"\r\n", "\n", "\r"} {
		if strings.Contains(text, end) {
			return end
		}
	}
	return ""
}

func showDelimiter(delimiter string) string {
	switch delimiter {
	case "\r\n":
		return "CRLF"
	case "\n":
		return "LF"
	case "\r":
		return "CR"
	case "\t":
		return "tabs"
	}
	return phrase.Quote(delimiter)
}

func likelyDelimiter(text string) string {
	best := slices.MaxFunc([]string{",", ";", "\t", "|"}, func(a, b string) int {
		return cmp.Compare(strings.Count(text, a), strings.Count(text, b))
	})
	if !strings.Contains(text, best) {
		return ""
	}
	return showDelimiter(best)
}
