package flatfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/sniff"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Options are what is known of a file beforehand. With the zero Options, everything is found from the file.
type Options struct {
	hints         sniff.Hints
	types         []expr.Type // of hints.Declared
	locale        *locale.Locale
	sheet         string
	given, values []string // the keys that were set, and their values
}

// Declare says that the header has a column of that name, in any letter case, whose cells are of type t.
// With the zero Type they stay text. In a file without a header, declarations name the columns in order.
func (o *Options) Declare(name string, t expr.Type) {
	o.hints.Declared = append(slices.Clip(o.hints.Declared), name)
	o.types = append(slices.Clip(o.types), t)
}

// Set gives an option, whose value has no SQL quotes around it:
//
//	encoding     a code page's number, or a name such as UTF-8, UTF-16, Windows-1250, latin1 or Shift_JIS
//	delimiter    any text without a line end; \t or tab is a tab
//	qualifier    any text, or "" for none
//	escape       the character that makes data of a qualifier or a delimiter after it, or "" for none
//	terminator   what ends a record, with \t, \r and \n for control characters; a last \n alone is any line end
//	widths       the characters in each column of a fixed-width file, as in 10,25,8
//	sheet        the sheet of a workbook, a range such as Orders$B3:F90, or a defined name
//	skip         the number of lines above the header, or above the data if there is no header
//	header       1 or 0; also true, false, yes, no, on and off
//	footer       the number of lines to leave out at the end
//	pad          1 takes missing last cells for empty ones
//	null         the text that stands for NULL
//	locale       the id of the locale that numbers and dates are written in, as in 1031
//	year_cutoff  the last year that two digits can mean, as in 2049
func (o *Options) Set(key, value string) error {
	key = strings.ToLower(key)
	if slices.Contains(o.given, key) {
		return usage("Give it once", "the option %s is given twice", key)
	}
	valid, expected := o.set(key, value)
	switch {
	case expected == "":
		return unknownOption(key)
	case !valid:
		return usage("Give "+expected, "%s cannot be %s", key, phrase.Quote(value))
	}
	o.given = append(slices.Clip(o.given), key)
	o.values = append(slices.Clip(o.values), value)
	return o.checkMarks()
}

func unknownOption(key string) error {
	keys := []string{
		"encoding", "delimiter", "qualifier", "escape", "terminator", "widths", "sheet",
		"skip", "header", "footer", "pad", "null", "locale", "year_cutoff",
	}
	cure := "The options are " + strings.Join(keys, ", ")
	if nearest := phrase.Nearest(key, keys); nearest != "" {
		cure = "Did you mean " + nearest + "?"
	}
	return usage(cure, "there is no option %s", phrase.Shorten(key))
}

// checkMarks refuses options that contradict each other.
func (o *Options) checkMarks() error {
	h := &o.hints
	qualifier := *cmp.Or(h.Qualifier, new(""))
	escape := *cmp.Or(h.Escape, new(""))
	switch {
	case h.Widths != nil && h.Delimiter+qualifier+escape != "":
		return usage("Give one or the other", "a file with widths has no delimiter, qualifier or escape")
	case h.Delimiter != "" && h.Delimiter == qualifier:
		return usage("Change one of them", "the delimiter and the qualifier are the same")
	case h.Delimiter != "" && h.Delimiter == escape:
		return usage("Change one of them", "the delimiter and the escape are the same")
	case h.Terminator != "" && (h.Terminator == h.Delimiter || h.Terminator == qualifier || h.Terminator == escape):
		return usage("Change one of them", "the terminator is the same as the delimiter, the qualifier or the escape")
	}
	return nil
}

// set returns whether the value is valid, and what the option takes, which is "" if there is no such option.
func (o *Options) set(key, value string) (valid bool, expected string) {
	const mostLines, firstCutoff, lastCutoff = 10_000_000, 1753, 9999
	word := strings.ToLower(strings.TrimSpace(value))
	isMark := utf8.ValidString(value) && !strings.ContainsAny(value, "\r\n")
	number, err := strconv.Atoi(word)
	isLineCount := err == nil && number >= 0 && number <= mostLines
	choice := slices.Index([]string{"0", "1", "false", "true", "no", "yes", "off", "on"}, word)
	h := &o.hints
	switch key {
	case "encoding":
		h.CodePage = findCodePage(word)
		return h.CodePage != 0, "'UTF-8', 'UTF-16', or a supported code page such as 1252"
	case "delimiter":
		h.Delimiter = strings.ReplaceAll(value, `\t`, "\t")
		if word == "tab" {
			h.Delimiter = "\t"
		}
		return isMark && value != "", `the text between two cells, as in delimiter=';' or delimiter='\t'`
	case "qualifier":
		h.Qualifier = &value
		return isMark, `the text around a cell, as in qualifier='"', or qualifier='' for none`
	case "escape":
		h.Escape = &value
		return isMark && utf8.RuneCountInString(value) <= 1, `one character, as in escape='\', or escape='' for none`
	case "terminator":
		h.Terminator = parseTerminator(value)
		return utf8.ValidString(value) && value != "", `the text that ends a record, as in terminator='&|\n'`
	case "widths":
		h.Widths = parseWidths(word)
		return h.Widths != nil, "the number of characters in each column, as in widths='10,25,8'"
	case "sheet":
		o.sheet = value
		return value != "", "the name of a sheet, or a range as in sheet='Orders$B3:F90'"
	case "skip":
		h.Skip = &number
		return isLineCount, "the number of lines above the header, as in skip=2"
	case "header":
		h.Header = new(choice%2 == 1)
		return choice >= 0, "header=1 or header=0"
	case "footer":
		h.Footer = number
		return isLineCount, "the number of lines to leave out at the end, as in footer=2"
	case "pad":
		h.Pad = choice%2 == 1
		return choice >= 0, "pad=1 or pad=0"
	case "null":
		h.Null = &value
		return isMark, `the text that stands for NULL, as in null='NULL' or null='\N'`
	case "locale":
		o.locale = locale.Find(int64(number))
		h.Years.Locale = o.locale
		return o.locale != nil, "the id of a supported locale, as in locale=1031 for de-DE"
	case "year_cutoff":
		h.Years.Cutoff = number
		return number >= firstCutoff && number <= lastCutoff, "the last year that two digits can mean, as in year_cutoff=2049"
	}
	return false, ""
}

// parseTerminator lets a last \n stand for any line end, since bcp writes CRLF for it on Windows and LF elsewhere.
func parseTerminator(value string) string {
	terminator := strings.NewReplacer(`\t`, "\t", `\r`, "\r", `\n`, "\n").Replace(value)
	if mark, endsLine := strings.CutSuffix(terminator, "\n"); endsLine && !strings.HasSuffix(mark, "\r") {
		return mark + records.LineEnd
	}
	return terminator
}

func parseWidths(list string) (widths []int) {
	for field := range strings.FieldsSeq(strings.ReplaceAll(strings.Trim(list, "[]()"), ",", " ")) {
		width, err := strconv.Atoi(field)
		if err != nil || width < 1 || width > records.MaxRecordSize {
			return nil
		}
		widths = append(widths, width)
	}
	return widths
}

// findCodePage returns the code page with that name or number, or 0.
func findCodePage(name string) int {
	name = strings.NewReplacer("-", "", "_", "", " ", "").Replace(name)
	named := map[string]int{
		"utf8": codepage.UTF8, "ascii": codepage.ASCII, "usascii": codepage.ASCII,
		"utf16": sniff.UTF16, "unicode": sniff.UTF16, "utf16le": records.UTF16LE, "utf16be": records.UTF16BE,
		"latin1": 28591, "latin2": 28592, "macintosh": 10000, "macroman": 10000, "koi8r": 20866, "koi8u": 21866,
		"shiftjis": 932, "sjis": 932, "gbk": 936, "gb2312": 936, "euckr": 949, "big5": 950,
	}
	if id, ok := named[name]; ok {
		return id
	}
	for prefix, base := range map[string]int{"": 0, "cp": 0, "windows": 0, "ibm": 0, "iso8859": 28590} {
		number, found := strings.CutPrefix(name, prefix)
		id, err := strconv.Atoi(number)
		if found && err == nil && (codepage.Find(base+id) != nil || records.IsUTF16(base+id)) {
			return base + id
		}
	}
	return 0
}
