package main

import (
	"archive/zip"
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// workbookMemory reads a sheet, and one with ten times the rows.
func workbookMemory(file string) {
	defer discard(file, "workbooks")
	folder := filepath.Join(filepath.Dir(file), "workbooks")
	check(os.Mkdir(folder, 0o755))
	tenfold(file, "ssis_file on a workbook", "row", *rows/10, func(count int) job {
		path := filepath.Join(folder, fmt.Sprint(count, ".xlsx"))
		writeWorkbook(path, count)
		return job{
			script: fmt.Sprintf(`CREATE VIRTUAL TABLE temp.t USING ssis_file('%s', Id INT, Price MONEY, Sold DATE);
SELECT total(Id) FROM t WHERE Remark = 'Order ' || Id || ' was packed and sent' AND Price > 0 AND Sold >= '2023';`, path),
			want: sumUpTo(count),
		}
	})
}

// writeWorkbook saves orders as Excel would. Each has a shared string of its own, which is the hard case for memory.
func writeWorkbook(path string, count int) {
	const link = `<Relationship Id="%[1]s" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/%[1]s" Target="%s"/>`
	names := []string{"Id", "Remark", "Price", "Sold"}
	file := must(os.Create(path))
	archive := zip.NewWriter(file)
	part := func(name, root string, content func(w io.Writer)) {
		w := bufio.NewWriter(must(archive.Create(name)))
		fmt.Fprintf(w, "<%s>", root)
		content(w)
		fmt.Fprintf(w, "</%s>", root)
		check(w.Flush())
	}

	part("_rels/.rels", "Relationships", func(w io.Writer) { fmt.Fprintf(w, link, "officeDocument", "xl/workbook.xml") })
	part("xl/_rels/workbook.xml.rels", "Relationships", func(w io.Writer) {
		for _, kind := range []string{"worksheet", "sharedStrings", "styles"} {
			fmt.Fprintf(w, link, kind, kind+".xml")
		}
	})
	part("xl/workbook.xml", "workbook", func(w io.Writer) { fmt.Fprint(w, `<sheets><sheet name="Orders" id="worksheet"/></sheets>`) })
	part("xl/styles.xml", "styleSheet", func(w io.Writer) { fmt.Fprint(w, `<cellXfs><xf/><xf numFmtId="14"/></cellXfs>`) })
	part("xl/sharedStrings.xml", "sst", func(w io.Writer) {
		for _, name := range names {
			fmt.Fprintf(w, "<si><t>%s</t></si>", name)
		}
		for id := 1; id <= count; id++ {
			fmt.Fprintf(w, "<si><t>Order %d was packed and sent</t></si>", id)
		}
	})
	part("xl/worksheet.xml", "worksheet", func(w io.Writer) {
		fmt.Fprint(w, `<sheetData><row r="1">`)
		for i := range names {
			fmt.Fprintf(w, `<c r="%c1" t="s"><v>%d</v></c>`, 'A'+i, i)
		}
		for id := 1; id <= count; id++ {
			fmt.Fprintf(w, `</row><row r="%[1]d" spans="1:4"><c r="A%[1]d"><v>%[2]d</v></c><c r="B%[1]d" t="s"><v>%[3]d</v></c>`+
				`<c r="C%[1]d"><v>%[4]d.25</v></c><c r="D%[1]d" s="1"><v>%[5]d</v></c>`,
				id+1, id, len(names)+id-1, id%700, 45000+id%365)
		}
		fmt.Fprint(w, "</row></sheetData>")
	})
	check(archive.Close())
	check(file.Close())
}
