// Command pack puts a built library and command into the forms in which users install them.
// It needs only Go, and the same input gives the same bytes. package.sh runs it, from the root of the checkout.
//
// Its arguments are the formats to write: archive, wheel, npm, or npm-platform,
// which is npm with the platform in the file's name.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
)

const summary = "SSIS expressions and packages, in SQLite and on the command line"

// release is the library and the command for one platform, and what every format carries with them.
type release struct {
	platform
	version  string
	library  []byte
	command  []byte
	licenses tree
}

var formats = map[string]func(*release) (name string, content tree, err error){
	"archive":      (*release).archive,
	"wheel":        (*release).wheel,
	"npm":          func(r *release) (string, tree, error) { return r.npm("") },
	"npm-platform": func(r *release) (string, tree, error) { return r.npm("-" + r.nodeOS() + "-" + r.nodeCPU()) },
}

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal("pack: ", err)
	}
}

func run() (err error) {
	var r release
	flag.StringVar(&r.version, "version", "", "the version of the release")
	flag.StringVar(&r.os, "os", runtime.GOOS, "the library's GOOS")
	flag.StringVar(&r.arch, "arch", runtime.GOARCH, "the library's GOARCH")
	library := flag.String("library", "", "the built library")
	program := flag.String("command", "", "the built command")
	mingw := flag.String("mingw-license", "", "the licence of MinGW's runtime, if the library contains that")
	out := flag.String("out", "dist", "the folder to write to")
	flag.Parse()

	r.library, err = os.ReadFile(*library)
	if err != nil {
		return err
	}
	r.command, err = os.ReadFile(*program)
	if err != nil {
		return err
	}
	r.licenses, err = licenses(r.platform, *mingw)
	if err != nil {
		return err
	}
	for _, format := range flag.Args() {
		build, ok := formats[format]
		if !ok {
			return fmt.Errorf("there is no format %q", format)
		}
		name, content, err := build(&r)
		if err != nil {
			return err
		}
		if err := content.save(filepath.Join(*out, name)); err != nil {
			return err
		}
	}
	return nil
}
