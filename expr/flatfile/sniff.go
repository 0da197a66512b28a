package flatfile

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/sniff"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/workbook"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Report is the best guess at the layout of a file. For a workbook, its first three fields are "".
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
// It fails only if the file cannot be read, is empty, or is neither text nor a workbook.
func Sniff(files fs.FS, path string) (Report, error) { return SniffWith(files, path, Options{}) }

// SniffWith is Sniff for a file of which something is known. The report repeats the options that were set.
func SniffWith(files fs.FS, path string, options Options) (Report, error) {
	in := &input{files: files, path: path}
	var questions []*sniff.Remark
	f, err := in.find(options, func(book *workbook.Book) (workbook.Area, error) {
		if options.sheet != "" {
			return book.Find(options.sheet)
		}
		area, question, err := guessArea(book)
		if question != nil {
			questions = append(questions, question)
		}
		return area, err
	})
	if err != nil {
		return Report{}, err
	}
	questions = append(questions, f.Questions...)
	var r Report
	if in.sheet != nil {
		r.Options = []string{"sheet=" + sqltext.QuoteText(in.sheet.area.Sheet), "skip=" + strconv.Itoa(f.Skip)}
		f.Warnings = append(f.Warnings, in.sheet.warnings()...)
	} else {
		r.Encoding = cmp.Or(f.Unsupported, encodingName(f.Layout.CodePage))
		r.Delimiter = f.Delimiter
		r.Qualifier = f.Layout.Qualifier
		if f.Widths != nil && f.Layout.Columns[0].Width == 0 { // the columns are then those of the widths
			hints := options.hints
			hints.Widths = f.Widths
			f, err = sniff.Find(in.open, hints)
			if err != nil {
				return Report{}, in.explain(err)
			}
		}
		r.Options = layoutOptions(f, len(questions) > 0)
	}
	r.Skip = f.Skip
	r.Header = f.Header
	r.Names = f.Names
	r.follow(f.Suggest())
	r.repeat(options)
	r.Warning = sentences(slices.Concat(questions, f.Warnings))
	return r, nil
}

// repeat puts the options that were set in place of those that were found. A footer may have grown.
func (r *Report) repeat(options Options) {
	for i, key := range options.given {
		option := key + "=" + sqltext.QuoteText(options.values[i])
		switch found := slices.IndexFunc(r.Options, func(o string) bool { return strings.HasPrefix(o, key+"=") }); {
		case found < 0:
			r.Options = append(r.Options, option)
		case key != "footer":
			r.Options[found] = option
		}
	}
}

// guessArea takes the first sheet that has cells, with a question if there are more.
func guessArea(book *workbook.Book) (workbook.Area, *sniff.Remark, error) {
	area, err := book.Find("")
	refusal, _ := errors.AsType[*expr.Error](err)
	if refusal == nil {
		return area, nil, err
	}
	for _, name := range book.Sheets() {
		area := workbook.Area{Sheet: name}
		if rows, err := book.Rows(area); err == nil && rows.Next() {
			return area, &sniff.Remark{Message: refusal.Message, Cure: refusal.Cure}, nil
		}
	}
	return area, nil, err
}

// layoutOptions leaves out an option that would make Open read otherwise, or see less, than it does by itself.
func layoutOptions(f *sniff.Findings, hasQuestions bool) (options []string) {
	if !f.OnlyASCII && f.Unsupported == "" {
		options = append(options, "encoding="+sniff.Literal(encodingName(f.Layout.CodePage)))
	}
	skip := "skip=" + strconv.Itoa(f.Skip)
	switch {
	case f.Widths != nil:
		return append(options, "widths="+sniff.Literal(sniff.WidthList(f.Widths)), skip)
	case hasQuestions || len(f.Names) > 1 && !f.Layout.Spaced: // else a qualifier or a skip could make another delimiter win
		options = append(options, "delimiter="+sniff.Literal(f.Delimiter), "qualifier="+sniff.Literal(f.Layout.Qualifier), skip)
	}
	if f.Layout.Escape != "" || f.HasBackslash && f.Skip > 0 {
		options = append(options, "escape="+sniff.Literal(f.Layout.Escape))
	}
	if f.Terminator != records.LineEnd || f.HasEndMarks && f.Skip > 0 {
		options = append(options, "terminator="+sniff.Literal(f.Terminator))
	}
	return options
}

// follow adds the types and the remaining options.
func (r *Report) follow(s sniff.Suggestion) {
	for _, t := range s.Types {
		r.Types = append(r.Types, typebridge.PlainSQLType(expr.Type(variant.Hide(t))))
	}
	if r.Header {
		r.Options = append(r.Options, "header=1")
	} else {
		r.Options = append(r.Options, "header=0")
	}
	if s.Null != "" {
		r.Options = append(r.Options, "null="+sniff.Literal(s.Null))
	}
	if s.Pad {
		r.Options = append(r.Options, "pad=1")
	}
	if s.Footer != 0 {
		r.Options = append(r.Options, "footer="+strconv.Itoa(s.Footer))
	}
	if s.YearCutoff != 0 {
		r.Options = append(r.Options, "year_cutoff="+strconv.Itoa(s.YearCutoff))
	}
}

func sentences(remarks []*sniff.Remark) string {
	var all []string
	for _, r := range remarks {
		first, size := utf8.DecodeRuneInString(r.Message)
		all = append(all, string(unicode.ToUpper(first))+r.Error()[size:]+".")
	}
	return strings.Join(all, " ")
}

func encodingName(codePage int) string {
	switch name := records.EncodingName(codePage); {
	case strings.HasPrefix(name, "UTF"):
		return name
	case codePage >= 1250 && codePage <= 1258:
		return "Windows-" + strconv.Itoa(codePage)
	}
	return "CP" + strconv.Itoa(codePage)
}
