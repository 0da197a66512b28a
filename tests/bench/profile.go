package main

import (
	"bytes"
	"database/sql"
	"os"
	"path/filepath"
	"runtime/pprof"

	"github.com/google/pprof/profile"
)

// writeProfile runs the training mix on the embedded SQLite. The profile is for pprof, and for guiding the compiler.
func writeProfile(db *sql.DB, file string) {
	export(file, "orders.csv", "SELECT * FROM orders")
	queries := trainingQueries(filepath.Dir(file))
	var raw bytes.Buffer
	check(pprof.StartCPUProfile(&raw))
	for _, query := range queries {
		must(db.Exec(query))
	}
	pprof.StopCPUProfile()
	samples := must(profile.Parse(&raw))
	for _, mapping := range samples.Mapping {
		mapping.File = "" // a path on the machine that made it
	}
	out := must(os.Create(*profilePath))
	check(samples.Write(out))
	check(out.Close())
}
