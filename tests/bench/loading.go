package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

const emptyExtension = `package main

import "C"

//export sqlite3_empty_init
func sqlite3_empty_init(db, message, api *C.char) C.int { return 256 }

func main() {}
`

// loading also times a Go library that does nothing, which shows the share of Go's runtime.
func loading(file string) {
	program := filepath.Join(filepath.Dir(file), "empty.go")
	empty := filepath.Join(filepath.Dir(file), "empty.so")
	check(os.WriteFile(program, []byte(emptyExtension), 0o644))
	check(exec.Command("go", "build", "-buildmode=c-shared", "-o", empty, program).Run())
	scripts := [...]string{
		"SELECT 1 + 1;",
		".load '" + empty + "'\nSELECT 1 + 1;",
		".load '" + *extension + "'\nSELECT ssis_eval('a + 1', 'a', 1);",
	}
	var milliseconds [len(scripts)][]float64
	for range 30 * *repeats {
		for i, script := range scripts {
			start := time.Now()
			shell(script)
			milliseconds[i] = append(milliseconds[i], time.Since(start).Seconds()*1000)
		}
	}
	bare := median(milliseconds[0])
	heading("Starting the shell, wall time", "Bare, ms", "An empty Go library adds", "Ours and a first call add")
	fmt.Printf("| %.1f | %.1f | %.1f |\n", bare, median(milliseconds[1])-bare, median(milliseconds[2])-bare)
}
