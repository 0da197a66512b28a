package pkgxml

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

var (
	errNotXML  = errors.New("not XML")
	errCutOff  = errors.New("cut off")
	errTooDeep = errors.New("nested too deep")
)

// entityError is an & that starts none of XML's own escapes.
type entityError struct {
	line int
	bare bool // whether it starts no entity at all, as in A & B
}

func (entityError) Error() string { return "unknown entity" }

// parseXML reads UTF-8 text up to the end of its root element.
func parseXML(text []byte) (*Element, error) {
	if !bytes.HasPrefix(bytes.TrimSpace(text), []byte("<")) {
		return nil, errNotXML
	}
	decoder := newDecoder(text)
	var b treeBuilder
	for {
		token, err := decoder.RawToken()
		switch {
		case err == nil:
		case decoder.InputOffset() == int64(len(text)):
			return nil, errCutOff
		case strings.Contains(err.Error(), "invalid character entity"):
			line, _ := decoder.InputPos()
			return nil, entityError{line, strings.Contains(err.Error(), "no semicolon")}
		default:
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if len(b.open) == maxDepth {
				return nil, errTooDeep
			}
			b.start(token)
		case xml.CharData:
			b.write(token)
		case xml.EndElement:
			if len(b.open) == 0 || b.top().name != token.Name {
				line, _ := decoder.InputPos()
				return nil, fmt.Errorf("unexpected </%s> on line %d", token.Name.Local, line)
			}
			closed := b.end()
			if len(b.open) == 0 {
				return closed, nil
			}
		}
	}
}

// newDecoder reads UTF-8, whatever the text declares.
func newDecoder(text []byte) *xml.Decoder {
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return decoder
}

// treeBuilder makes elements of the tags that matter. Scripts, layout and the like cost no memory.
type treeBuilder struct{ open []openTag }

type openTag struct {
	name    xml.Name
	element *Element // the tag's own if it is kept, or else that of the nearest kept tag around it
	kept    bool
	setting bool // whether its text is a setting of its parent, under the tag's own name
	direct  bool // whether the properties right inside it are those of element
	text    []byte
}

func isProperty(tag string) bool { return tag == "Property" || tag == "property" }

func holdsText(tag string) bool {
	return isProperty(tag) || tag == "PropertyExpression" || tag == "VariableValue"
}

// hasTextSettings reports whether an object saves each setting as a tag of that name, as an Execute Package Task does.
func hasTextSettings(tag string) bool {
	return tag == "ExecutePackageTask" || tag == "ParameterAssignment"
}

func isObject(tag string) bool {
	switch tag {
	case "Executable", "EventHandler", "PrecedenceConstraint", "Variable", "PackageParameter", "Parameter",
		"ConnectionManager", "LogProvider", "ForEachEnumerator", "ForEachVariableMapping", "ObjectData",
		"Configuration", "ParameterBinding", "ResultBinding", "ParameterAssignment", "FEIEItem", "FEIEItemValue",
		"FlatFileColumn", "CacheColumn", "component", "connection", "path",
		"input", "output", "inputColumn", "outputColumn", "externalMetadataColumn":
		return true
	}
	return false
}

func (b *treeBuilder) top() *openTag { return &b.open[len(b.open)-1] }

func (b *treeBuilder) start(token xml.StartElement) {
	name := token.Name.Local
	tag := openTag{name: token.Name}
	tag.kept = len(b.open) == 0 || isObject(name) || holdsText(name) || b.top().name.Local == "ObjectData"
	if !tag.kept && hasTextSettings(b.top().name.Local) {
		tag.kept = true
		tag.setting = true
	}
	if tag.kept {
		tag.element = &Element{Name: name, settings: make([]setting, 0, len(token.Attr))}
		tag.direct = true
	} else {
		tag.element = b.top().element
		tag.direct = b.top().kept && strings.EqualFold(name, "properties")
	}
	// The file enumerator saves each of its settings as the attribute of a tag of its own.
	if tag.kept || name == "FEFEProperty" {
		for _, attribute := range token.Attr {
			tag.element.settings = append(tag.element.settings, setting{attribute.Name.Local, attribute.Value})
		}
	}
	b.open = append(b.open, tag)
}

func (b *treeBuilder) write(text []byte) {
	if len(b.open) > 0 && (b.top().setting || holdsText(b.top().name.Local)) {
		b.top().text = append(b.top().text, text...)
	}
}

// end closes the innermost tag and returns its element.
func (b *treeBuilder) end() *Element {
	tag := *b.top()
	e := b.top().element
	b.open = b.open[:len(b.open)-1]
	if !tag.kept {
		return e
	}
	e.Text = string(tag.text)
	e.sortSettings()
	if len(b.open) == 0 {
		return e
	}
	parent := b.top().element
	switch {
	case tag.setting:
		parent.settings = append(parent.settings, setting{e.Name, e.Text})
	case !isProperty(e.Name):
		parent.Children = append(parent.Children, e)
	case b.top().direct && !e.Flag("Sensitive") && !e.Flag("Encrypted"): // what is never kept cannot be shown
		parent.settings = append(parent.settings, setting{e.Get("Name") + e.Get("name"), e.Text})
		parent.HasProperties = true
	}
	return e
}
