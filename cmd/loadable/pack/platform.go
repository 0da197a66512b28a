package main

import (
	"bytes"
	"cmp"
	"debug/elf"
	"errors"
	"fmt"
	"strings"
)

// command is the name of the program. No other packed file has it, with or without .exe.
const command = "ssis"

// platform is a GOOS and a GOARCH.
type platform struct{ os, arch string }

func (p platform) libraryName() string {
	return "ssis." + cmp.Or(map[string]string{"windows": "dll", "darwin": "dylib"}[p.os], "so")
}

func (p platform) commandName() string {
	if p.os == "windows" {
		return command + ".exe"
	}
	return command
}

func (p platform) nodeOS() string  { return strings.Replace(p.os, "windows", "win32", 1) }
func (p platform) nodeCPU() string { return strings.Replace(p.arch, "amd64", "x64", 1) }

// The Linux tags follow "manylinux" and the version of glibc.
var wheelTags = map[platform]string{
	{"linux", "amd64"}:   "x86_64",
	{"linux", "arm64"}:   "aarch64",
	{"windows", "amd64"}: "win_amd64",
	{"darwin", "amd64"}:  "macosx_12_0_x86_64",
	{"darwin", "arm64"}:  "macosx_12_0_arm64",
}

func (p platform) wheelPlatform(library, program []byte) (string, error) {
	tag, ok := wheelTags[p]
	if !ok {
		return "", fmt.Errorf("no wheel tag is known for %s/%s", p.os, p.arch)
	}
	if p.os != "linux" {
		return tag, nil
	}
	forLibrary, libraryErr := neededGlibc(library)
	forProgram, programErr := neededGlibc(program)
	return fmt.Sprintf("manylinux_2_%d_%s", max(forLibrary, forProgram), tag), errors.Join(libraryErr, programErr)
}

// neededGlibc returns N for the oldest glibc 2.N that has every symbol version that a file asks for.
func neededGlibc(binary []byte) (int, error) {
	file, err := elf.NewFile(bytes.NewReader(binary))
	if err != nil {
		return 0, err
	}
	needs, err := file.DynamicVersionNeeds()
	if err != nil {
		return 0, err
	}
	newest := 0
	for _, from := range needs {
		for _, version := range from.Needs {
			var minor int
			if version.Dep == "GLIBC_ABI_DT_RELR" { // packed relocations, which some linkers write by default
				minor = 36
			} else if _, err := fmt.Sscanf(version.Dep, "GLIBC_2.%d", &minor); err != nil {
				return 0, fmt.Errorf("the release needs %s of %s, which no wheel tag can state", version.Dep, from.Name)
			}
			newest = max(newest, minor)
		}
	}
	if newest == 0 {
		return 0, errors.New("the release is not linked with glibc")
	}
	return newest, nil
}
