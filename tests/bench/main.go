// Command bench measures sqlite-ssis against plain SQL, and against expr-lang/expr and cel-go.
// Its arguments name the benchmarks to run, and without any it runs them all. Every size follows from -rows.
//
// Machines are noisy, so the sides of each comparison take turns, and a figure is the median of the paired ratios.
package main

import (
	"database/sql"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext"
)

var (
	extension   = flag.String("extension", "../../dist/ssis", "the loadable library")
	rows        = flag.Int("rows", 1_000_000, "rows in the table")
	profilePath = flag.String("cpuprofile", "", "write a CPU profile of the training mix to this file, and measure nothing")
	repeats     = flag.Int("repeats", 7, "turns of each side")
)

func main() {
	flag.Parse()
	checkArguments()
	*extension = must(filepath.Abs(*extension))
	check(sqliteext.Register())
	folder := must(os.MkdirTemp("", "ssis-bench"))
	defer os.RemoveAll(folder)
	check(sqliteext.AllowFiles(folder))
	file := filepath.Join(folder, "orders.db")
	db := must(sql.Open("sqlite3", file))
	db.SetMaxOpenConns(1)
	fill(db, *rows)
	if *profilePath != "" {
		writeProfile(db, file)
		return
	}
	check(db.Close())

	for _, s := range sections {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), s.name) {
			s.measure(file)
		}
	}
}

// section is a benchmark that the command line can name. It is given the database of orders.
type section struct {
	name    string
	measure func(file string)
}

var sections = []section{
	{"shell", againstSQL},
	{"rules", varyingRules},
	{"validate", validation},
	{"files", fromFile},
	{"components", components},
	{"execute", executeOrders},
	{"loop", fileLoop},
	{"warehouse", warehouse},
	{"inserts", insertScript},
	{"updates", commandUpdates},
	{"compare", comparison},
	{"workbook", workbookMemory},
	{"load", loading},
	{"scale", scaling},
	{"growth", growth},
	{"driver", throughDriver},
	{"library", asLibrary},
}

func checkArguments() {
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	for _, name := range flag.Args() {
		if !slices.Contains(names, name) {
			log.Fatalf("there is no benchmark %s; choose from %s", name, strings.Join(names, ", "))
		}
	}
}

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func must[T any](v T, err error) T {
	check(err)
	return v
}

func mustAgree(what string, a, b float64) {
	if math.Abs(a-b) > 1e-9*math.Abs(b) {
		log.Panicf("%s: the sides disagree: %v and %v", what, a, b)
	}
}

// save writes a file beside the database.
func save(file, name, content string) {
	path := filepath.Join(filepath.Dir(file), name)
	check(os.MkdirAll(filepath.Dir(path), 0o755))
	check(os.WriteFile(path, []byte(content), 0o644))
}

// discard removes a file or a folder beside the database.
func discard(file, name string) { check(os.RemoveAll(filepath.Join(filepath.Dir(file), name))) }

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func medianRatio(a, b []float64) float64 {
	ratios := make([]float64, len(a))
	for i := range a {
		ratios[i] = a[i] / b[i]
	}
	return median(ratios)
}

// heading starts a Markdown table.
func heading(title string, columns ...string) {
	fmt.Printf("\n%s\n\n| %s |\n|%s\n", title, strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}
