package main

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"maps"
	"strings"
)

// archive is the library and the command with the manual, for the shell and other tools.
func (r *release) archive() (string, tree, error) {
	files, err := readTree(".", "README.md", "docs")
	if err != nil {
		return "", nil, err
	}
	maps.DeleteFunc(files, func(name string, _ []byte) bool { return strings.HasPrefix(name, "docs/samples/demo/") })
	files[r.libraryName()] = r.library
	files[r.commandName()] = r.command
	maps.Copy(files, r.licenses.under("licenses"))

	name := fmt.Sprintf("sqlite-ssis-%s-%s-%s", r.version, r.os, r.arch)
	suffix := ".tar.gz"
	if r.os == "windows" {
		suffix = ".zip"
	}
	return name + suffix, files.under(name), nil
}

// wheel follows the Python Packaging Authority's "Binary distribution format".
func (r *release) wheel() (string, tree, error) {
	platform, err := r.wheelPlatform(r.library, r.command)
	if err != nil {
		return "", nil, err
	}
	files, err := readTree("cmd/loadable/python", "sqlite_ssis/__init__.py", "sqlite_ssis/py.typed")
	if err != nil {
		return "", nil, err
	}
	name := "sqlite_ssis-" + r.version
	tag := "py3-none-" + platform
	info := name + ".dist-info/"
	files["sqlite_ssis/"+r.libraryName()] = r.library
	files[name+".data/scripts/"+r.commandName()] = r.command // which an installer puts on the PATH
	maps.Copy(files, r.licenses.under(info+"licenses"))

	metadata := fmt.Appendf(nil, "Metadata-Version: 2.4\nName: sqlite-ssis\nVersion: %s\nSummary: %s\nRequires-Python: >=3.7\n",
		r.version, summary)
	for _, license := range r.licenses.names() {
		metadata = fmt.Appendf(metadata, "License-File: %s\n", license)
	}
	files[info+"METADATA"] = metadata
	files[info+"WHEEL"] = fmt.Appendf(nil, "Wheel-Version: 1.0\nGenerator: sqlite-ssis\nRoot-Is-Purelib: false\nTag: %s\n", tag)

	var record []byte
	for _, file := range files.names() {
		sum := sha256.Sum256(files[file])
		record = fmt.Appendf(record, "%s,sha256=%s,%d\n", file, base64.RawURLEncoding.EncodeToString(sum[:]), len(files[file]))
	}
	files[info+"RECORD"] = fmt.Appendf(record, "%sRECORD,,\n", info)
	return name + "-" + tag + ".whl", files, nil
}

// npm holds the library itself, and depends on no package for each platform, so it installs without a registry.
func (r *release) npm(nameSuffix string) (string, tree, error) {
	files, err := readTree("cmd/loadable/npm", "index.js", "index.d.ts")
	if err != nil {
		return "", nil, err
	}
	files["lib/"+r.nodeOS()+"-"+r.nodeCPU()+"/"+r.libraryName()] = r.library
	files["bin/"+r.commandName()] = r.command
	maps.Copy(files, r.licenses.under("licenses"))

	manifest := map[string]any{
		"name": "sqlite-ssis", "version": r.version, "description": summary,
		"type": "commonjs", "main": "index.js", "types": "index.d.ts",
		"bin": map[string]string{"ssis": "bin/" + r.commandName()},
		"os":  []string{r.nodeOS()}, "cpu": []string{r.nodeCPU()},
	}
	if r.os == "linux" {
		manifest["libc"] = []string{"glibc"}
	}
	files["package.json"], err = json.MarshalIndent(manifest, "", "  ")
	return "sqlite-ssis-" + r.version + nameSuffix + ".tgz", files.under("package"), err
}
