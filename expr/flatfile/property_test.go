package flatfile_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
)

// saver writes rows in one of the ordinary ways.
type saver struct {
	delimiter, lineEnd string
	quoteAll           bool
	strings.Builder
}

func (s *saver) write(cells ...string) {
	for i, cell := range cells {
		if s.quoteAll && cell != "" || strings.ContainsAny(cell, s.delimiter+"\"\n") {
			cells[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
	}
	s.WriteString(strings.Join(cells, s.delimiter) + s.lineEnd)
}

// TestRespelledTablesAreReadAlike saves random tables in random ways. Only a date may stay in doubt.
func TestRespelledTablesAreReadAlike(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	const files = 1000
	doubted := 0
	for range files {
		s := saver{delimiter: pick(",", ";", "\t", "|"), lineEnd: pick("\r\n", "\n", "\r"), quoteAll: random.IntN(4) == 0}
		point := pick(".", ",")
		dateForm := pick(time.DateOnly, "02.01.2006", "02/01/2006", "1/2/2006", "2 Jan 2006")
		s.WriteString(pick("", "", "sep="+s.delimiter+s.lineEnd, "#TYPE Order"+s.lineEnd, "Orders, by day"+s.lineEnd+s.lineEnd))
		s.write(pick("Id", "ID "), "Name", pick("Price", "price"), "Day")
		var want []string
		for id := range 1 + random.IntN(8) {
			name := pick("Ann", "Zoë Müller", "Lee, Bo", "a;b|c", `5" nail`, "O'Neil", "two\nlines", " x ", "")
			whole := random.IntN(3000)
			cents := random.IntN(100)
			day := time.Date(2024, 1, 1+random.IntN(360), 0, 0, 0, 0, time.UTC)
			s.write(fmt.Sprint(id), name, fmt.Sprintf("%d%s%02d", whole, point, cents), day.Format(dateForm))
			want = append(want, fmt.Sprintf("%d|%s|%d.%02d00|%s", id, name, whole, cents, day.Format(time.DateOnly)))
			if random.IntN(8) == 0 {
				s.write("", "", "", "")
			}
		}
		text := s.String()
		content := pick(text, "\uFEFF"+text, in(1252, text), inUTF16("\uFEFF"+text, false), inUTF16(text, true))
		for _, arguments := range [][]string{nil, with("Day DATE", "Id INT", "Price MONEY")} {
			options, _ := parse(arguments)
			got, err := read(holding(content), options)
			switch {
			case err != nil && strings.Contains(err.Error(), "whether the day or the month comes first"):
				doubted++
			case err != nil, len(got.names) != 4, len(got.rows) != len(want), arguments != nil && !slices.Equal(got.rows, want):
				t.Fatalf("%q with %q:\n got %q %q, %v\nwant %q", content, arguments, got.names, got.rows, err, want)
			}
		}
	}
	if doubted > files/10 {
		t.Errorf("%d of %d files stayed in doubt", doubted, files)
	}
}

// TestReportsOnOddFilesCanBeFollowed builds files from the pieces that the sniffer looks for. Whatever it makes of
// them, the file can be read with the options that it reports.
func TestReportsOnOddFilesCanBeFollowed(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for range 1500 {
		delimiter := pick(",", ";", "\t", "|", "+|", " ")
		end := pick("\n", "\n", "\r\n", "&|\n", delimiter+"\n")
		width := 1 + random.IntN(4)
		var content string
		for range 1 + random.IntN(7) {
			var cells []string
			for range max(width+random.IntN(8)/7-random.IntN(8)/7, 1) {
				cells = append(cells, pick("", "", "a", "b c", "1", "2", "2.5", "14.03.24", "2020", "NULL", `\N`, "---", "Total",
					`"x"`, `"y\"z"`, "(2 rows)", "(kg)", "\x00", "# n"))
			}
			content += strings.Join(cells, delimiter) + pick(end, end, end, end, end+"\n")
		}
		report, err := flatfile.Sniff(holding(content), path)
		if err != nil || strings.Contains(report.Warning, "many NUL") {
			continue
		}
		options, _ := parse(report.Options)
		if _, err := read(holding(content), options); err != nil && !strings.Contains(report.Warning, "never closes") {
			t.Errorf("%q: got %v with %q", content, err, report.Options)
		}
	}
}

func TestSpelledCellsAreTheirValues(t *testing.T) {
	cells := []string{
		"2019-03-04", "2019-03-04 05:06:07", "2019-03-04T05:06:07", "2019-03-04 05:06:07.5", "2019-03-04 00:00:00",
		"0001-01-01", "0001-01-01 00:00:00", "0099-12-31 23:59:59", "1600-12-31 23:59:59", "9999-12-31 23:59:59",
		"0000-01-01", "2019-02-29", "2019-03-04 24:00:00", "2019-03-04 5:06 PM ", "13/04/2019", "05:06:07", "NULL",
	}
	types := []string{
		"DT_DATE", "DT_DBDATE", "DT_DBTIME", "DT_DBTIME2,3", "DT_DBTIMESTAMP", "DT_DBTIMESTAMP2,0", "DT_DBTIMESTAMP2,7",
		"DT_DBTIMESTAMPOFFSET,3", "DT_FILETIME", "DT_I4", "DT_WSTR,30",
	}
	spelled := 0
	for _, name := range types {
		options, _ := parse([]string{"locale=2057", "header=1", "null=NULL"})
		columnType, err := expr.ParseType(name)
		if err != nil {
			t.Fatal(err)
		}
		options.Declare("When", columnType)
		batch := firstBatch(t, "When\n"+strings.Join(cells, "\n"), options)
		var converter flatfile.Converter
		for row := range batch.Len() {
			text, ok := batch.Spelled(row, 0)
			if !ok {
				continue
			}
			spelled++
			if v, err := converter.Value(batch, row, 0); err != nil || v.String() != text {
				t.Errorf("%s as %s is %v (%v), not itself", text, name, v, err)
			}
		}
	}
	if spelled < len(types) {
		t.Errorf("only %d cells were taken as they are", spelled)
	}
}

func firstBatch(t *testing.T, content string, options flatfile.Options) *flatfile.Batch {
	t.Helper()
	file, err := flatfile.Open(holding(content), path, options)
	if err != nil {
		t.Fatal(err)
	}
	reader, err := file.NewReader()
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	batch := new(flatfile.Batch)
	if err := reader.Read(batch); err != nil {
		t.Fatal(err)
	}
	return batch
}
