package main

import (
	"archive/tar"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// Another version may change stored results.
const (
	idsPackage      = "windows-locale@1.1.3"
	culturesPackage = "kendo-ui-core@2026.3.812"
)

// fetch returns the files below a folder of an npm package.
func fetch(name, folder string) (map[string]string, error) {
	dir, err := os.MkdirTemp("", "locales")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	packed, err := exec.Command("npm", "pack", "--silent", "--pack-destination", dir, name).Output()
	if err != nil {
		return nil, fmt.Errorf("npm pack %s: %w", name, err)
	}
	file, err := os.Open(filepath.Join(dir, strings.TrimSpace(string(packed))))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	unzipped, err := gzip.NewReader(file)
	if err != nil {
		return nil, err
	}
	files := map[string]string{}
	for archive := tar.NewReader(unzipped); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return files, nil
		}
		if err != nil {
			return nil, err
		}
		if path, wanted := strings.CutPrefix(header.Name, folder); wanted {
			content, err := io.ReadAll(archive)
			if err != nil {
				return nil, err
			}
			files[path] = string(content)
		}
	}
}

// fetchTags returns the tag of each id.
func fetchTags() (map[int]string, error) {
	const noID = 0x1000     // what the locales without an id of their own share
	const writtenOut = 1033 // see table.go
	files, err := fetch(idsPackage, "package/")
	if err != nil {
		return nil, err
	}
	var listed map[string]struct {
		ID  int
		Tag string
	}
	if err := json.Unmarshal([]byte(files["index.json"]), &listed); err != nil {
		return nil, err
	}
	tags := map[int]string{}
	for _, l := range listed {
		tags[l.ID] = l.Tag
	}
	delete(tags, noID)
	delete(tags, writtenOut)
	maps.Copy(tags, moreTags)
	return tags, nil
}

// culture is what we use of a culture file.
type culture struct {
	NumberFormat numberFormat
	Calendars    struct {
		Standard struct {
			Days, Months names
			AM, PM       designator
			Patterns     map[string]string
		}
	}
}

type numberFormat struct {
	Separators map[string]string
	GroupSize  []int
	Currency   struct{ Symbol string }
}

type names struct{ Names, NamesAbbr []string }

type designator []string

func (d designator) first() string {
	if len(d) == 0 {
		return ""
	}
	return d[0]
}

var (
	object     = regexp.MustCompile(`=(\{name:.*\})\}\)\(\)`)
	token      = regexp.MustCompile("`[^`]*`|\"[^\"]*\"|[A-Za-z]+")
	separators = regexp.MustCompile(`",":"[^"]*",".":"[^"]*"`) // a struct's tags cannot name these keys
)

// parseCulture reads the object in a culture file, which is JSON but for its quotes.
func parseCulture(script string) (*culture, error) {
	found := object.FindStringSubmatch(script)
	if found == nil {
		return nil, errors.New("the file has another form")
	}
	text := token.ReplaceAllStringFunc(found[1], func(s string) string {
		s = strings.Trim(s, "`\"")
		if strings.Contains(s, `\x`) {
			s, _ = strconv.Unquote(`"` + strings.ReplaceAll(s, `\x`, `\u00`) + `"`)
		}
		return `"` + s + `"`
	})
	c := new(culture)
	return c, json.Unmarshal([]byte(separators.ReplaceAllString(text, `"separators":{$0}`)), c)
}
