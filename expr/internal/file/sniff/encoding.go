package sniff

import (
	"bytes"
	"cmp"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

// UTF16 stands for the code page of UTF-16 in the byte order that the file has.
const UTF16 = -1

const (
	saveAsCSV = "Save the sheet as CSV"
	unpack    = "Unpack it first"
	export    = "Export the data as CSV"
)

// signatures are the starts of the files that are most often mistaken for a CSV.
var signatures = [...]struct{ start, kind, cure string }{
	{"PK\x03\x04", "a spreadsheet (.xlsx, .ods) or another ZIP archive", saveAsCSV + ", or unpack the archive"},
	{"\xD0\xCF\x11\xE0", "an Excel workbook (.xls) or another Office document", saveAsCSV},
	{"\x1F\x8B", "a gzip archive", unpack},
	{"BZh91AY&SY", "a bzip2 archive", unpack},
	{"\xFD7zXZ", "an xz archive", unpack},
	{"\x28\xB5\x2F\xFD", "a Zstandard archive", unpack},
	{"7z\xBC\xAF", "a 7-Zip archive", unpack},
	{"Rar!\x1A", "a RAR archive", unpack},
	{"%PDF-", "a PDF document", export},
	{"SQLite format 3\x00", "a SQLite database", "Open it with ATTACH"},
	{"PAR1\x15", "a Parquet file", export},
}

// unsupportedMarks are the byte-order marks of encodings that cannot be read.
var unsupportedMarks = [...]struct{ start, name string }{
	{"\xFF\xFE\x00\x00", "UTF-32LE"}, {"\x00\x00\xFE\xFF", "UTF-32BE"}, {"\x84\x31\x95\x33", "GB18030"},
}

const latin1 = 28591 // has every byte

func (f *Findings) findEncoding(given int) error {
	start, err := readStart(f.open)
	if err != nil {
		return err
	}
	for _, s := range signatures {
		if bytes.HasPrefix(start, []byte(s.start)) {
			return doubt(s.cure, "the file is %s, not text that can be read", s.kind)
		}
	}
	for _, m := range unsupportedMarks {
		if text, ok := bytes.CutPrefix(start, []byte(m.start)); ok {
			f.Doubts = append(f.Doubts, doubt("Save it as UTF-8", "the file is in %s, which cannot be read", m.name))
			// Without its NULs, the start still shows whatever is ASCII.
			f.Unsupported, f.Layout.CodePage, f.open = m.name, latin1, openerOf(bytes.ReplaceAll(text, []byte{0}, nil))
			return nil
		}
	}
	mark, _ := records.MarkOf(start)
	found := cmp.Or(mark, unmarkedUTF16(start))
	switch {
	case given == UTF16 && records.IsUTF16(found):
		f.Layout.CodePage = found
	case given == UTF16:
		f.Layout.CodePage = records.UTF16LE
	case given != 0 && found != 0 && given != found && (mark != 0 || !records.IsUTF16(given)):
		return doubt("Leave out the encoding option", "line 1 shows that the file is %s, not %s", records.EncodingName(found), records.EncodingName(given))
	case given != 0 || found != 0:
		f.Layout.CodePage = cmp.Or(given, found)
	case isUTF8(start) || isBinary(string(start)):
		f.Layout.CodePage, f.OnlyASCII = codepage.UTF8, wstr.IsASCII(string(start))
	default:
		var d *Doubt
		if f.Layout.CodePage, d, err = judgeCodePage(f.open); d != nil {
			f.Doubts = append(f.Doubts, d)
		}
	}
	return err
}

func openerOf(content []byte) Opener {
	return func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(content)), nil }
}

func readStart(open Opener) ([]byte, error) {
	file, err := open()
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, startSize))
}

// startSize is more than a sample takes in, unless its lines are very long.
const startSize = 2 * sampleSize

// isUTF8 allows for a character that the end of the start cuts.
func isUTF8(start []byte) bool {
	if len(start) == startSize {
		for end := len(start) - utf8.UTFMax; len(start) > end && start[len(start)-1] >= utf8.RuneSelf; {
			if start = start[:len(start)-1]; utf8.Valid(start) {
				return true
			}
		}
	}
	return utf8.Valid(start)
}

// unmarkedUTF16 returns the byte order in which a good part of start is ASCII, or 0. Any table has some.
func unmarkedUTF16(start []byte) int {
	isText := func(c byte) bool { return c >= '\t' && c < utf8.RuneSelf }
	var little, big, nuls int
	for i := 0; i+1 < len(start); i += 2 {
		switch a, b := start[i], start[i+1]; {
		case isText(a) && b == 0:
			little++
		case a == 0 && isText(b):
			big++
		case a == 0 && b == 0: // as in cells that are padded with NULs
			nuls++
		}
	}
	switch enough := max(len(start)/2/16, 2, nuls); {
	case little >= enough && little > 2*big:
		return records.UTF16LE
	case big >= enough && big > 2*little:
		return records.UTF16BE
	}
	return 0
}

// isBinary reports whether text has many control characters that serve as neither delimiter nor padding.
func isBinary(text string) bool {
	text = strings.TrimRight(text, "\x00\x1A")
	controls := 0
	for i := range len(text) {
		if c := text[i]; c < ' ' && strings.IndexByte("\x00\t\n\v\f\r\x1B"+controlDelimiters, c) < 0 {
			controls++
		}
	}
	return isMany(controls, text)
}

func hasManyNULs(text string) bool {
	text = strings.TrimRight(text, "\x00\x1A")
	return isMany(strings.Count(text, "\x00"), text)
}

func isMany(count int, text string) bool { return count > 2 && count > len(text)/25 }
