package tests

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const modulePath = "github.com/sqlite-ssis/sqlite-ssis/"

// layers has folders from the lowest up. A package belongs to the longest folder that holds it,
// and may import only from its own layer and from those below.
var layers = [][]string{
	{"expr/phrase", "expr/sqltext", "expr/memory"},
	{"expr/internal/base"},
	{"expr/internal/lang"},
	{"expr"},
	{"typebridge", "expr/privatedb", "expr/readahead", "expr/internal/file", "expr/flatfile"},
	{"expr/internal/ssis/pkgxml"},
	{"expr/internal/ssis/model"},
	{"expr/internal/ssis/external"},
	{"expr/internal/ssis/component"},
	{"expr/internal/ssis/flow"},
	{"expr/internal/ssis/inputs", "expr/internal/ssis/ispac", "expr/internal/ssis/tsql"},
	{"expr/internal/ssis/overlay", "expr/internal/ssis/dbtables"},
	{"expr/internal/ssis/control"},
	{"expr/dtsx"},
	{"sqliteext/internal"},
	{"sqliteext"},
	{"cmd", "docs", "tests", "expr/internal/ssis/privatetest"},
}

func isBelow(name, folder string) bool { return strings.HasPrefix(name+"/", folder+"/") }

// layerOf returns -1 for a folder that is in none.
func layerOf(name string) int {
	layer := -1
	longest := 0
	for i, folders := range layers {
		for _, folder := range folders {
			if isBelow(name, folder) && len(folder) > longest {
				layer = i
				longest = len(folder)
			}
		}
	}
	return layer
}

// goFile is a parsed file of the project.
type goFile struct {
	*ast.File
	name      string // from the top of the checkout, with slashes
	positions *token.FileSet
}

func (f goFile) isTest() bool { return strings.HasSuffix(f.name, "_test.go") }

func (f goFile) imports() []string {
	var names []string
	for _, spec := range f.Imports {
		names = append(names, strings.Trim(spec.Path.Value, `"`))
	}
	return names
}

func goFiles(t *testing.T) []goFile {
	var files []goFile
	positions := token.NewFileSet()
	err := fs.WalkDir(os.DirFS(checkout), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (name == "dist" || strings.HasPrefix(entry.Name(), ".")):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go"):
			return nil
		}
		file, err := parser.ParseFile(positions, path.Join(checkout, name), nil, parser.SkipObjectResolution)
		files = append(files, goFile{file, name, positions})
		return err
	})
	if err != nil || len(files) == 0 {
		t.Fatalf("found %d files: %v", len(files), err)
	}
	return files
}

func TestImportsRunOneWay(t *testing.T) {
	for _, f := range slices.DeleteFunc(goFiles(t), goFile.isTest) {
		layer := layerOf(f.name)
		if layer < 0 {
			t.Errorf("%s is in no layer", f.name)
		}
		for _, imported := range f.imports() {
			if folder, ours := strings.CutPrefix(imported, modulePath); ours && layerOf(folder) > layer {
				t.Errorf("%s imports %s, which is in a higher layer", f.name, folder)
			}
		}
	}
}

// The engine and its components get a model and opened inputs. Settings and SQL are for the layers around them.
func TestTheEngineKnowsNoJSONAndNoSQL(t *testing.T) {
	forbidden := []string{
		"encoding/json", "database/sql", "expr/privatedb", "expr/internal/ssis/tsql", "expr/internal/ssis/inputs",
	}
	wording := regexp.MustCompile(`CREATE (VIRTUAL )?TABLE|\{"\w+":`)
	checked := 0
	for _, f := range slices.DeleteFunc(goFiles(t), goFile.isTest) {
		if !isBelow(f.name, "expr/internal/ssis/flow") && !isBelow(f.name, "expr/internal/ssis/component") {
			continue
		}
		checked++
		for _, imported := range f.imports() {
			name := strings.TrimPrefix(imported, modulePath)
			if slices.ContainsFunc(forbidden, func(folder string) bool { return isBelow(name, folder) }) {
				t.Errorf("%s imports %s", f.name, name)
			}
		}
		for node := range ast.Preorder(f.File) {
			if literal, ok := node.(*ast.BasicLit); ok {
				if text, _ := strconv.Unquote(literal.Value); wording.MatchString(text) {
					t.Errorf("%s: %s words a setting or a table", f.positions.Position(node.Pos()), literal.Value)
				}
			}
		}
	}
	if checked == 0 {
		t.Error("the engine was not found")
	}
}
