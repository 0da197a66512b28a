package records

import (
	"cmp"
	"encoding/csv"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
)

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// randomLayout returns a layout, and the letters beyond ASCII that its code page has.
func randomLayout(random *rand.Rand) (Layout, string) {
	l := Layout{
		CodePage:      pick(random, codepage.UTF8, codepage.UTF8, UTF16LE, UTF16BE, 1252, 1251, 932),
		Qualifier:     pick(random, `"`, `"`, "'", "<>", ""),
		Skip:          random.IntN(3),
		SkipDelimiter: pick(random, "\n", "##"),
		RunOn:         random.IntN(4) == 0,
	}
	delimiter := func() string { return pick(random, ",", ";", "\t", "|", "~^", `\`) }
	l.Columns = Delimited(1+random.IntN(4), delimiter(), pick(random, LineEnd, LineEnd, "\r\n", "\n", "\r", "$%"))
	last := len(l.Columns) - 1
	switch random.IntN(4) {
	case 0:
		for i := range last {
			l.Columns[i] = Column{Delimiter: delimiter(), Qualified: random.IntN(2) == 0}
		}
	case 1:
		for i := range last {
			l.Columns[i] = Column{Width: 1 + random.IntN(4)}
		}
		l.Columns[last] = pick(random, l.last(), Column{Width: 2}, Column{Width: 3, Delimiter: l.last().Delimiter})
	}
	return l, cmp.Or(map[int]string{1252: "é€", 1251: "яЖ", 932: "表ポ"}[l.CodePage], "é表😀")
}

// writeRow returns random cells, and their text in l.
func writeRow(random *rand.Rand, l Layout, letters string) (cells []string, text string) {
	for _, c := range l.Columns {
		alphabet := []rune("ab1 " + letters)
		quoted := c.Qualified && l.Qualifier != "" && random.IntN(2) == 0
		var cell string
		for range cmp.Or(c.Width, random.IntN(6)) {
			if quoted && random.IntN(4) == 0 {
				cell += pick(random, l.Qualifier, "\r\n", "\n", ",", "\t", "~^", "$%")
			} else {
				cell += string(pick(random, alphabet...))
			}
		}
		cells = append(cells, cell)
		if quoted {
			cell = l.Qualifier + strings.ReplaceAll(cell, l.Qualifier, l.Qualifier+l.Qualifier) + l.Qualifier
		}
		text += cell
		switch {
		case c.Delimiter != LineEnd:
			text += c.Delimiter
		case text == "":
			text = "\r\n" // an LF would join a CR before it
		default:
			text += pick(random, "\r\n", "\n", "\r")
		}
	}
	return cells, text
}

func encode(text string, codePage int) string {
	if !IsUTF16(codePage) {
		return codepage.Find(codePage).Encode(text)
	}
	var bytes []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		bytes = append(bytes, byte(unit), byte(unit>>8))
		if codePage == UTF16BE {
			slices.Reverse(bytes[len(bytes)-2:])
		}
	}
	return string(bytes)
}

func TestTablesAreReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	lineEnds := strings.NewReplacer("\r\n", "\n", "\r", "\n")
	for range 1000 {
		l, letters := randomLayout(random)
		file := strings.Repeat("\"title,"+l.SkipDelimiter, l.Skip)
		if strings.Contains(letters, "😀") {
			file = pick(random, "", "\uFEFF") + file
		}
		var want []row
		for range random.IntN(5) {
			cells, text := writeRow(random, l, letters)
			want = append(want, row{line: 1 + strings.Count(lineEnds.Replace(file), "\n"), cells: cells, raw: text})
			file += text
		}
		if n := len(want) - 1; n >= 0 && want[n].cells[0] != "" && random.IntN(2) == 0 {
			cut := strings.TrimRight(want[n].raw, "\r\n$%")
			file = strings.TrimSuffix(file, want[n].raw) + cut
			want[n].raw = cut
		}
		got, err := readEveryWay(t, encode(file, l.CodePage), l)
		same := func(a, b row) bool {
			return a.line == b.line && a.raw == b.raw && a.fault == b.fault && slices.Equal(a.cells, b.cells)
		}
		if err != nil || !slices.EqualFunc(got, want, same) {
			t.Fatalf("%q in %#v:\n got %#v, %v\nwant %#v", file, l, got, err, want)
		}
	}
}

// checkAgainstCSV compares with encoding/csv, if that takes the file. It knows no lone CR, and changes CRLF in a cell.
func checkAgainstCSV(t *testing.T, file string) (compared bool) {
	reference := csv.NewReader(strings.NewReader(file))
	reference.FieldsPerRecord = -1
	want, err := reference.ReadAll()
	hasLoneCR := strings.Contains(strings.ReplaceAll(file, "\r\n", ""), "\r")
	if err != nil || !utf8.ValidString(file) || hasLoneCR || strings.HasPrefix(file, "\uFEFF") {
		return false
	}
	got, err := readEveryWay(t, file, csvLayout(2, func(l *Layout) {
		l.SplitSurplus = true
		l.Blanks = SkipEmpty
	}))
	same := func(r row, cells []string) bool {
		return slices.EqualFunc(r.cells, cells, func(a, b string) bool { return strings.ReplaceAll(a, "\r\n", "\n") == b })
	}
	if err != nil || !slices.EqualFunc(got, want, same) {
		t.Fatalf("%q:\n got %#v, %v\nwant %q", file, got, err, want)
	}
	return true
}

func TestAgreesWithEncodingCSV(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for compared := 0; compared < 1000; {
		var file string
		for range random.IntN(20) {
			file += pick(random, "a", "é", " ", ",", ",", `"`, `,"`, `",`, "\n", "\r\n")
		}
		if checkAgainstCSV(t, file) {
			compared++
		}
	}
}

func FuzzReader(f *testing.F) {
	for seed, file := range []string{"a,b\r\n\"c\"\"\",d\n", "\"a\n,\"b\r\r\n , \n", "\xFF\xFEa\x00\n\x00", "<>a<>~^\x95\x5c$%##"} {
		f.Add(file, uint64(seed))
	}
	f.Fuzz(func(t *testing.T, file string, seed uint64) {
		file = file[:min(len(file), 150)]
		checkAgainstCSV(t, file)
		random := rand.New(rand.NewPCG(seed, 0))
		l, _ := randomLayout(random)
		l.Blanks = pick(random, KeepAll, SkipEmpty, SkipBlank)
		l.Trailing = random.IntN(2)
		l.Escape = pick(random, "", "", `\`, "é")
		if random.IntN(4) == 0 {
			endedBy("$" + LineEnd)(&l)
		}
		for _, flag := range []*bool{&l.WidthInBytes, &l.SplitSurplus, &l.LooseQualifiers, &l.Spaced, &l.EscapesLetters} {
			*flag = random.IntN(4) == 0
		}
		rows, err := readEveryWay(t, file, l)
		if _, ours := errors.AsType[*Error](err); err != nil && !ours {
			t.Fatalf("the error %v is a %[1]T", err)
		}
		var all string
		for _, r := range rows {
			all += r.raw
			if slices.ContainsFunc(r.cells, func(cell string) bool { return !utf8.ValidString(cell) }) {
				t.Fatalf("%q is not UTF-8", r.cells)
			}
		}
		keepsAll := err == nil && l.CodePage == codepage.UTF8 && l.Skip == 0 && l.Blanks == KeepAll
		if keepsAll && all != strings.TrimPrefix(file, "\uFEFF") {
			t.Fatalf("the records of %q add up to %q", file, all)
		}
	})
}
