package pkgxml

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// The limits on a file.
const (
	MaxFileSize = 128 << 20
	maxDepth    = 1000 // levels of XML
)

// File is a kind of file. Its methods say what a wrong one is instead.
type File struct {
	name    string // in messages
	root    string
	example string
}

// The kinds of file.
var (
	Package    = File{"the package", "Executable", "a .dtsx file"}
	Parameters = File{"the project parameters file", "Parameters", "Project.params"}
	Connection = File{"the connection manager", "ConnectionManager", "a .conmgr file"}
)

// Parse returns the root of a file.
func (f File) Parse(content []byte) (*Element, *expr.Error) {
	switch {
	case content == nil:
		return nil, f.wrong("is NULL", "Check the path: readfile gives NULL for a file that it cannot read")
	case len(content) == 0:
		return nil, f.wrong("is empty", "Pass "+f.example)
	case len(content) > MaxFileSize:
		return nil, f.tooLarge(fmt.Sprintf("has %d bytes, over the limit of %d", len(content), MaxFileSize))
	case bytes.HasPrefix(content, []byte("PK\x03\x04")), bytes.HasPrefix(content, []byte("PK\x05\x06")):
		return nil, f.wrong("is a zip archive, such as an .ispac", "Unzip it and pass "+f.example+" from inside")
	}
	text, err := toUTF8(content)
	if err != nil {
		return nil, f.wrong(err.Error(), "Save it as UTF-8")
	}
	root, err := parseXML(text)
	if err != nil {
		return nil, f.malformed(err, content)
	}
	return root, f.checkRoot(root)
}

func (f File) malformed(err error, content []byte) *expr.Error {
	switch entity, isEntity := errors.AsType[entityError](err); {
	case errors.Is(err, errTooDeep):
		return f.tooLarge(fmt.Sprintf("nests deeper than the limit of %d levels of XML", maxDepth))
	case errors.Is(err, errNotXML) && !bytes.ContainsRune(content, '\n'):
		return f.wrong("is not XML", "Pass the content of "+f.example+", not its name")
	case errors.Is(err, errNotXML):
		return f.wrong("is not XML", "Pass "+f.example)
	case errors.Is(err, errCutOff):
		return f.wrong("is cut off: it ends in the middle of its XML", "Copy or download the file again")
	case isEntity && entity.bare:
		return f.wrong(fmt.Sprintf("has a bare & on line %d, which XML does not allow", entity.line), "Write it as &amp;")
	case isEntity:
		return f.wrong(fmt.Sprintf("uses an XML entity on line %d, and entities are never expanded", entity.line), "Write its text out")
	}
	const width = 200
	return f.wrong("is not well-formed XML: "+phrase.Fit(err.Error(), width), "Repair it, or save it again from the designer")
}

func (f File) checkRoot(root *Element) *expr.Error {
	const order = "Pass the .dtsx file first and Project.params second"
	switch {
	case root.Name == "EncryptedData", root.Flag("Encrypted"):
		return f.wrong("is encrypted", "Save a copy with the ProtectionLevel DontSaveSensitive")
	case root.Name == f.root:
		return nil
	case root.Name == Parameters.root:
		return f.wrong("is a Project.params file", order)
	case root.Name == Package.root:
		return f.wrong("is a package", order)
	}
	return f.wrong("is XML, but not "+f.example+": its root element is "+phrase.Shorten(root.Name), "Pass "+f.example)
}

func (f File) wrong(problem, cure string) *expr.Error {
	return &expr.Error{Code: expr.CodeUsage, Message: f.name + " " + problem, Cure: cure}
}

func (f File) tooLarge(problem string) *expr.Error {
	return &expr.Error{Code: expr.CodeLimit, Message: f.name + " " + problem, Cure: "Split it into smaller ones"}
}
