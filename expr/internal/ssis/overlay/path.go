package overlay

import (
	"path"
	"strings"
)

// separator is Windows', as a package's paths are.
const separator = `\`

// segmentsOf splits a path as Windows reads it. No segment is empty, "." or "..", so none can lead upward.
func segmentsOf(path string) []string {
	var segments []string
	isSeparator := func(r rune) bool { return r == '\\' || r == '/' }
	for segment := range strings.FieldsFuncSeq(strings.TrimSpace(path), isSeparator) {
		switch segment {
		case ".":
		case "..":
			segments = segments[:max(len(segments)-1, 0)]
		default:
			segments = append(segments, segment)
		}
	}
	return segments
}

// fold gives names that Windows takes for the same one spelling, which also sorts as NTFS does.
func fold(name string) string { return strings.ToUpper(name) }

// keyOf is the same for all spellings of a path.
func keyOf(path string) string { return fold(strings.Join(segmentsOf(path), separator)) }

// Join returns the path of a name in a folder.
func Join(folder, name string) string {
	if folder == "" || strings.HasSuffix(folder, separator) || strings.HasSuffix(folder, "/") {
		return folder + name
	}
	return folder + separator + name
}

// matches reports whether a name fits a pattern with * and ?, as Windows' dir command finds.
func matches(pattern, name string) bool {
	const shortExtension = len(".ext")
	pattern = fold(strings.TrimSpace(pattern))
	name = fold(name)
	escaped := strings.NewReplacer(`[`, `\[`, `\`, `\\`).Replace(pattern)
	fits := func(candidate string) bool {
		matched, _ := path.Match(escaped, candidate) // nothing is left in it that could be malformed
		return matched
	}
	extension := path.Ext(name)
	switch {
	case pattern == "", fits(name):
		return true
	case extension == "":
		return fits(name + ".") // so *.* finds every file
	}
	// Windows also tries a file's short name, and so *.xls finds Book.xlsx.
	return strings.Contains(pattern, "*") && len(extension) > shortExtension &&
		fits(name[:len(name)-len(extension)+shortExtension])
}

// lastSegment returns the name at the end of a path that has only Windows' separators.
func lastSegment(path string) string { return path[strings.LastIndex(path, separator)+1:] }
