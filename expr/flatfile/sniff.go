package flatfile

import (
	"cmp"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/sniff"
)

// Report is the best guess at the layout of a file.
type Report struct {
	Encoding  string // as in UTF-8, UTF-16LE or Windows-1252
	Delimiter string // a comma if the file has one column
	Qualifier string
	Skip      int // the lines above the header, or above the data if there is none
	Header    bool
	Names     []string // of the columns, as Column.Name spells them
	Types     []string // a SQL type for each, as in INT, DECIMAL(18,2), DATE or TEXT
	// Options make Open follow this guess. Each is key=value, with text in SQL's quotes, as in delimiter=';'.
	Options []string
	Warning string // whole sentences on what is doubtful or faulty, or ""
}

// Sniff reports on the file at path. Where Open would ask for an option, it guesses and warns.
// It fails only if the file cannot be read, is empty, or is not text.
func Sniff(files fs.FS, path string) (Report, error) {
	s := &source{files: files, path: path}
	f, err := sniff.Find(s.open, sniff.Hints{})
	if err != nil {
		return Report{}, s.explain(err)
	}
	r := Report{Encoding: cmp.Or(f.Unsupported, encodingName(f.Layout.CodePage)), Delimiter: f.Delimiter, Qualifier: f.Layout.Qualifier}
	doubts, widths := f.Doubts, f.Widths
	if widths != nil { // the columns are then those of the widths
		if f, err = sniff.Find(s.open, sniff.Hints{Widths: widths}); err != nil {
			return Report{}, s.explain(err)
		}
	}
	r.Skip, r.Header, r.Names, r.Types = f.Skip, f.Header, f.Names, f.SuggestTypes()
	r.Options = optionsFor(f, widths, len(doubts) > 0)
	var sentences []string
	for _, d := range slices.Concat(doubts, f.Notes) {
		first, size := utf8.DecodeRuneInString(d.Message)
		sentences = append(sentences, string(unicode.ToUpper(first))+d.Error()[size:]+".")
	}
	r.Warning = strings.Join(sentences, " ")
	return r, nil
}

// optionsFor leaves out an option that would make Open read otherwise, or see less, than it does by itself.
func optionsFor(f *sniff.Findings, widths []int, doubtful bool) (options []string) {
	if !f.OnlyASCII && f.Unsupported == "" {
		options = append(options, "encoding="+sniff.Literal(encodingName(f.Layout.CodePage)))
	}
	switch skip := "skip=" + strconv.Itoa(f.Skip); {
	case widths != nil:
		options = append(options, "widths="+sniff.Literal(sniff.WidthList(widths)), skip)
	case doubtful || len(f.Names) > 1 && !f.Layout.Spaced: // else a qualifier or a skip could make another delimiter win
		options = append(options, "delimiter="+sniff.Literal(f.Delimiter), "qualifier="+sniff.Literal(f.Layout.Qualifier), skip)
	}
	header := "header=0"
	if f.Header {
		header = "header=1"
	}
	return append(options, header)
}

func encodingName(codePage int) string {
	switch name := records.EncodingName(codePage); {
	case strings.HasPrefix(name, "UTF"):
		return name
	case codePage/10 == 125:
		return "Windows-" + strconv.Itoa(codePage)
	}
	return "CP" + strconv.Itoa(codePage)
}
