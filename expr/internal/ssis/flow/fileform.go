package flow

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
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// sampleSize is how much of a file is compared with its connection before it is read.
const sampleSize = 256 << 10

// checkForm looks at the start of a file for signs that it is not what the connection expects.
// What would give no rows, or only garbage, keeps the source from running. What SSIS would load all the same is a warning.
func (s *flatSource) checkForm(sample []byte) {
	file, layout := s.FlatFile, layoutOf(s.FlatFile)
	isWide := records.IsUTF16(layout.CodePage)
	zeros := bytes.Count(sample, []byte{0})
	switch {
	case len(sample) == 0:
		s.warn("the file %s is empty", quote(s.path))
		return
	case bytes.HasPrefix(sample, []byte("PK\x03\x04")), bytes.HasPrefix(sample, []byte("\xD0\xCF\x11\xE0")):
		s.wrongFile("Save it as text", "is a spreadsheet or an archive")
	case !isWide && zeros > len(sample)/4:
		s.wrongFile(resave, "is UTF-16, but the connection reads %s", records.EncodingName(layout.CodePage))
	case isWide && zeros == 0 && bytes.ContainsRune(sample, '\n'):
		s.wrongFile(resave, "is not UTF-16, which the connection reads as it is set to Unicode")
	}
	text, ok := decodeSample(sample, layout.CodePage)
	if s.err != nil || !ok {
		return // the reader says what is wrong with the bytes, and where
	}
	if !isWide && layout.CodePage != codepage.UTF8 && looksLikeUTF8(sample) {
		s.warn("the file looks like UTF-8, but the connection reads %s, which garbles letters outside ASCII", records.EncodingName(layout.CodePage))
	}
	rowEnd := file.Columns[len(file.Columns)-1].Delimiter
	lines := strings.TrimRight(text, "\r\n")
	switch found := lineEndOf(lines); {
	case rowEnd != "" && found != "" && !strings.Contains(lines, rowEnd) && (file.Qualifier == "" || !strings.HasSuffix(text, rowEnd)):
		s.wrongFile(resave, "ends its lines with %s, but the connection ends rows with %s", showDelimiter(found), showDelimiter(rowEnd))
	case file.HeaderRows > 0 && found != "" && !strings.Contains(text, cmp.Or(file.HeaderDelimiter, rowEnd)):
		s.wrongFile(resave, "lacks %s, with which the connection ends its header rows", showDelimiter(file.HeaderDelimiter))
	case rowEnd == "\n" && strings.Contains(text, "\r\n"):
		s.warn("the file ends its lines with CRLF and the connection with LF, which leaves a CR in the last column")
	}
	if first := file.Columns[0].Delimiter; len(file.Columns) > 1 && first != "" && lines != "" && !strings.Contains(text, first) {
		s.wrongDelimiter(text)
	}
	if s.err == nil {
		s.checkRecords(sample, layout)
	}
}

const resave = "Save the file as the connection expects it, or change the connection"

func (s *flatSource) wrongFile(cure, format string, args ...any) {
	s.refuse(newError(expr.CodeInput, cure, "the file %s %s", quote(s.path), fmt.Sprintf(format, args...)))
}

// wrongDelimiter refuses a file for some text of it that lacks the connection's delimiter.
func (s *flatSource) wrongDelimiter(text string) {
	s.wrongFile(resave, "has %s between its columns, where the connection expects %s",
		cmp.Or(likelyDelimiter(text), "nothing"), showDelimiter(s.FlatFile.Columns[0].Delimiter))
}

// decodeSample returns the lines of a sample, or as much of them as is whole.
func decodeSample(sample []byte, codePage int) (string, bool) {
	reader, err := records.NewReader(bytes.NewReader(sample), records.Layout{CodePage: codePage, Columns: records.Delimited(1, "", records.LineEnd)}, 0)
	var text strings.Builder
	var batch records.Batch
	for err == nil {
		err = reader.Read(&batch)
		for row := range batch.Len() {
			text.WriteString(batch.Raw(row))
		}
	}
	return text.String(), text.Len() > 0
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
	return cmp.Or(map[string]string{"\r\n": "CRLF", "\n": "LF", "\r": "CR", "\t": "tabs"}[delimiter], phrase.Quote(delimiter))
}

func likelyDelimiter(text string) string {
	best := slices.MaxFunc([]string{",", ";", "\t", "|"}, func(a, b string) int { return cmp.Compare(strings.Count(text, a), strings.Count(text, b)) })
	if !strings.Contains(text, best) {
		return ""
	}
	return showDelimiter(best)
}

// checkRecords compares the first records with the connection's columns. SSIS skips the names unread, so other or reordered columns load without a word.
func (s *flatSource) checkRecords(sample []byte, layout records.Layout) {
	var batch records.Batch
	reader, err := records.NewReader(bytes.NewReader(sample), layout, sampleSize)
	if err != nil || reader.Read(&batch) != nil {
		return
	}
	file := s.FlatFile
	// Other rows may hold the delimiter by chance, as a decimal comma, but the names would not.
	names, _, _ := strings.Cut(batch.Raw(0), "\n")
	if first := file.Columns[0].Delimiter; file.HasNames && len(file.Columns) > 1 && !strings.Contains(names, first) && likelyDelimiter(names) != "" {
		s.wrongDelimiter(names)
		return
	}
	for i, c := range file.Columns {
		name := strings.Trim(batch.Cell(0, i), " \r\"")
		switch isSame := strings.EqualFold(name, strings.Trim(c.Name, " \r\"")); {
		case isSame && i == 0 && !file.HasNames && file.SkippedRows == 0:
			s.warn("the first row has the column names, but the connection takes it for data")
			return
		case !isSame && file.HasNames && c.Width == 0 && name != "":
			s.warn("column %d of the file is named %s, and of the connection %s; SSIS goes by position", i+1, phrase.Quote(name), quote(c.Name))
			return
		}
	}
}

// unreadable words what stopped the reader.
func (s *flatSource) unreadable(problem *records.Error) *expr.Error {
	code, cure := expr.CodeInput, "Correct the file"
	switch problem.Problem {
	case records.TooLong:
		code, cure = expr.CodeLimit, "Check that the file has the connection's row delimiter and qualifier"
	case records.BadBytes:
		cure = "Save the file in the connection's encoding, or change the connection"
	}
	return newError(code, cure, "in the file %s, %s", quote(s.path), problem.Message)
}
