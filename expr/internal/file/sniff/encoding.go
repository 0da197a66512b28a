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
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// UTF16 stands for the code page of UTF-16 in the byte order that the file has.
const UTF16 = -1

const (
	saveSheet = "Save the sheet as .xlsx or CSV"
	unpack    = "Unpack it first"
	export    = "Export the data as CSV"
)

// signatures are the starts of the files that are most often mistaken for a CSV.
var signatures = [...]struct{ start, kind, cure string }{
	{"PK\x03\x04", "a spreadsheet (.ods, .xlsb) or another ZIP archive", saveSheet + ", or unpack the archive"},
	{"\xD0\xCF\x11\xE0", "an Excel workbook (.xls) or another Office document", saveSheet},
	{"\x1F\x8B", "a gzip archive within another", unpack},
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

func (f *Findings) findEncoding() error {
	start, err := readStart(f.open)
	if err != nil {
		return err
	}
	for _, s := range signatures {
		if bytes.HasPrefix(start, []byte(s.start)) {
			return remark(s.cure, "the file is %s, not text that can be read", s.kind)
		}
	}
	for _, m := range unsupportedMarks {
		if text, ok := bytes.CutPrefix(start, []byte(m.start)); ok {
			f.ask("Save it as UTF-8", "the file is in %s, which cannot be read", m.name)
			f.Unsupported = m.name
			// Without its NULs, the start still shows whatever is ASCII.
			f.Layout.CodePage = latin1
			f.open = openerOf(bytes.ReplaceAll(text, []byte{0}, nil))
			return nil
		}
	}
	given := f.hints.CodePage
	mark, _ := records.MarkOf(start)
	found := cmp.Or(mark, unmarkedUTF16(start))
	switch {
	case given == UTF16 && records.IsUTF16(found):
		f.Layout.CodePage = found
	case given == UTF16:
		f.Layout.CodePage = records.UTF16LE
	case f.hints.IsSheet:
		f.Layout.CodePage = given
	case given != 0 && found != 0 && given != found && (mark != 0 || !records.IsUTF16(given)):
		return remark("Leave out the encoding option",
			"line 1 shows that the file is %s, not %s", records.EncodingName(found), records.EncodingName(given))
	case given != 0 || found != 0:
		f.Layout.CodePage = cmp.Or(given, found)
	case isUTF8(start) || isBinary(string(start)):
		f.Layout.CodePage = codepage.UTF8
		f.OnlyASCII = wstr.IsASCII(string(start))
	default:
		return f.findCodePage()
	}
	return nil
}

// findCodePage is for a file that is neither UTF-8 nor UTF-16.
func (f *Findings) findCodePage() error {
	c, err := takeCensus(f.open)
	if err != nil {
		return err
	}
	codePage, question := c.judge()
	f.Layout.CodePage = codePage
	if question != nil {
		f.Questions = append(f.Questions, question)
	} else if warning := c.warning(); warning != nil {
		f.Warnings = append(f.Warnings, warning)
	}
	return nil
}

// judgeCharacters remarks on NULs, and on characters that an earlier program has spoiled.
func (f *Findings) judgeCharacters(s sample) {
	switch {
	case hasNULCells(s.text):
		f.NULIsEmpty = true
		f.warn("That is how bcp writes it", "a cell of one NUL character, as on line %d, is read as an empty string",
			s.lineOf(strings.IndexByte(s.text, 0)))
	case hasManyNULs(s.text) && f.hints.CodePage == 0:
		f.OnlyASCII = false
		f.ask("If it is text, name its encoding, as in encoding='UTF-8'. The NULs then stay in the cells",
			"the file has many NUL characters, the first on line %d", s.lineOf(strings.IndexByte(s.text, 0)))
	}
	for _, spoiled := range [...]string{"\uFFFD", "Ã©", "Ã¤", "Ã¶", "Ã¼", "Ã±", "Ã¡", "Ã³", "Â£", "â€", "ï»¿"} {
		if at := strings.Index(s.text, spoiled); at >= 0 {
			f.warn("Export it again from where the text is right",
				"line %d has %s, so the file was once read in the wrong code page", s.lineOf(at), phrase.Quote(spoiled))
			return
		}
	}
}

// hasNULCells reports whether text has NULs, and nearly all of them stand alone between delimiters.
func hasNULCells(text string) bool {
	const delimiters = commonDelimiters + "\r\n~^+&"
	text = strings.TrimRight(text, "\x00\x1A")
	nuls := strings.Count(text, "\x00")
	alone := 0
	for i := 0; nuls > 0 && i < len(text); i++ {
		if text[i] == 0 && (i == 0 || hasByte(delimiters, text[i-1])) && hasByte(delimiters, text[i+1]) {
			alone++
		}
	}
	return nuls > 0 && 10*alone >= 9*nuls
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
			start = start[:len(start)-1]
			if utf8.Valid(start) {
				return true
			}
		}
	}
	return utf8.Valid(start)
}

// unmarkedUTF16 returns the byte order in which a good part of start is ASCII, or 0. Any table has some.
func unmarkedUTF16(start []byte) int {
	if bytes.IndexByte(start, 0) < 0 || hasNULCells(string(start)) || hasBareLineFeeds(start) {
		return 0
	}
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

// hasBareLineFeeds reports whether start is ASCII, and most of its LFs lack the NUL that UTF-16 would put beside them.
func hasBareLineFeeds(start []byte) bool {
	paired := max(bytes.Count(start, []byte("\n\x00")), bytes.Count(start, []byte("\x00\n")))
	return bytes.Count(start, []byte("\n")) > 2*paired && wstr.IsASCII(string(start))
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
