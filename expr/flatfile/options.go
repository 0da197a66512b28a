package flatfile

import (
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
	hints  sniff.Hints
	types  []expr.Type // of hints.Declared
	locale *locale.Locale
	given  []string
}

// Declare says that the header has a column of that name, in any letter case, whose cells are of type t.
// With the zero Type they stay text. In a file without a header, declarations name the columns in order.
func (o *Options) Declare(name string, t expr.Type) {
	o.hints.Declared, o.types = append(slices.Clip(o.hints.Declared), name), append(slices.Clip(o.types), t)
}

// Set gives an option, whose value has no SQL quotes around it:
//
//	encoding   a code page's number, or a name such as UTF-8, UTF-16, Windows-1250, latin1 or Shift_JIS
//	delimiter  any text without a line end; \t or tab is a tab
//	qualifier  any text, or "" for none
//	skip       the number of lines above the header, or above the data if there is no header
//	header     1 or 0; also true, false, yes, no, on and off
//	widths     the characters in each column of a fixed-width file, as in 10,25,8
//	locale     the id of the locale that numbers and dates are written in, as in 1031
func (o *Options) Set(key, value string) error {
	key = strings.ToLower(key)
	if slices.Contains(o.given, key) {
		return usage("Give it once", "the option %s is given twice", key)
	}
	valid, expected := o.set(key, value)
	switch h := &o.hints; {
	case expected == "":
		keys := []string{"encoding", "delimiter", "qualifier", "skip", "header", "widths", "locale"}
		cure := "The options are " + strings.Join(keys, ", ")
		if nearest := phrase.Nearest(key, keys); nearest != "" {
			cure = "Did you mean " + nearest + "?"
		}
		return usage(cure, "there is no option %s", phrase.Shorten(key))
	case !valid:
		return usage("Give "+expected, "%s cannot be %s", key, phrase.Quote(value))
	case h.Widths != nil && (h.Delimiter != "" || h.Qualifier != nil && *h.Qualifier != ""):
		return usage("Give one or the other", "a file with widths has no delimiter or qualifier")
	case h.Delimiter != "" && h.Qualifier != nil && *h.Qualifier == h.Delimiter:
		return usage("Change one of them", "the delimiter and the qualifier are the same")
	}
	o.given = append(slices.Clip(o.given), key)
	return nil
}

// set returns whether the value is valid, and what the option takes, which is "" if there is no such option.
func (o *Options) set(key, value string) (valid bool, expected string) {
	word := strings.ToLower(strings.TrimSpace(value))
	isMark := utf8.ValidString(value) && !strings.ContainsAny(value, "\r\n")
	switch h := &o.hints; key {
	case "encoding":
		h.CodePage = findCodePage(word)
		return h.CodePage != 0, "'UTF-8', 'UTF-16', or a supported code page such as 1252"
	case "delimiter":
		if h.Delimiter = strings.ReplaceAll(value, `\t`, "\t"); word == "tab" {
			h.Delimiter = "\t"
		}
		return isMark && value != "", `the text between two cells, as in delimiter=';' or delimiter='\t'`
	case "qualifier":
		h.Qualifier = &value
		return isMark, `the text around a cell, as in qualifier='"', or qualifier='' for none`
	case "skip":
		const most = 10_000_000
		lines, err := strconv.Atoi(word)
		h.Skip = &lines
		return err == nil && lines >= 0 && lines <= most, "the number of lines above the header, as in skip=2"
	case "header":
		i := slices.Index([]string{"0", "1", "false", "true", "no", "yes", "off", "on"}, word)
		h.Header = new(i%2 == 1)
		return i >= 0, "header=1 or header=0"
	case "widths":
		h.Widths = parseWidths(word)
		return h.Widths != nil, "the number of characters in each column, as in widths='10,25,8'"
	case "locale":
		id, _ := strconv.ParseInt(word, 10, 64)
		o.locale = locale.Find(id)
		return o.locale != nil, "the id of a supported locale, as in locale=1031 for de-DE"
	}
	return false, ""
}

func parseWidths(list string) (widths []int) {
	for field := range strings.FieldsFuncSeq(strings.Trim(list, "[]()"), func(r rune) bool { return r == ',' || r == ' ' }) {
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
		"utf8": codepage.UTF8, "utf16": sniff.UTF16, "unicode": sniff.UTF16, "utf16le": records.UTF16LE, "utf16be": records.UTF16BE,
		"ascii": codepage.ASCII, "usascii": codepage.ASCII, "latin1": 28591, "latin2": 28592, "macintosh": 10000, "macroman": 10000,
		"shiftjis": 932, "sjis": 932, "gbk": 936, "gb2312": 936, "euckr": 949, "big5": 950, "koi8r": 20866, "koi8u": 21866,
	}
	if id, ok := named[name]; ok {
		return id
	}
	for prefix, base := range map[string]int{"": 0, "cp": 0, "windows": 0, "ibm": 0, "iso8859": 28590} {
		number, found := strings.CutPrefix(name, prefix)
		if id, err := strconv.Atoi(number); found && err == nil && (codepage.Find(base+id) != nil || records.IsUTF16(base+id)) {
			return base + id
		}
	}
	return 0
}
