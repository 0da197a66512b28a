package main

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

var (
	licenseName   = regexp.MustCompile(`(?i)licen[cs]e|^copying`)
	companionName = regexp.MustCompile(`(?i)^(notice|patents|copyright)`)
)

// licenses gathers those of all that the library and the command contain. The notices are for its data, and for Go,
// whose own licence file is not in every installation.
func licenses(p platform, mingw string) (tree, error) {
	all, err := readTree("cmd/loadable/notices", ".")
	if err != nil {
		return nil, err
	}
	if mingw != "" {
		all["mingw-w64.txt"], err = os.ReadFile(mingw)
		if err != nil {
			return nil, fmt.Errorf("set MINGW_LICENSE to the licence file of MinGW-w64's runtime: %w", err)
		}
	}
	folders, err := moduleFolders(p)
	if err != nil {
		return nil, err
	}
	for name, folder := range folders {
		files, err := licensesIn(folder)
		if err != nil {
			return nil, err
		}
		maps.Copy(all, files.under(name))
	}
	return all, nil
}

// moduleFolders returns the folder of each module in the library or the command, by the module's path.
func moduleFolders(p platform) (map[string]string, error) {
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}"
	list := exec.Command("go", "list", "-deps", "-f", format, "./cmd/loadable", "./cmd/ssis")
	list.Env = append(os.Environ(), "GOOS="+p.os, "GOARCH="+p.arch, "CGO_ENABLED=1")
	list.Stderr = os.Stderr
	modules, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	folders := map[string]string{}
	for line := range strings.Lines(string(modules)) {
		module, folder, _ := strings.Cut(strings.TrimSpace(line), " ")
		folders[module] = folder
	}
	return folders, nil
}

func licensesIn(folder string) (tree, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasSuffix(name, ".go") && (licenseName.MatchString(name) || companionName.MatchString(name)) {
			names = append(names, name)
		}
	}
	if !slices.ContainsFunc(names, licenseName.MatchString) {
		return nil, fmt.Errorf("%s has no licence file", folder)
	}
	return readTree(folder, names...)
}
