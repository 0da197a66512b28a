package command

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// object is a JSON object that keeps the order of its members, which matters in rules and stand-ins.
type object []member

type member struct {
	name  string
	value string // JSON
}

func (o object) String() string {
	members := make([]string, len(o))
	for i, m := range o {
		members[i] = toJSON(m.name) + ": " + m.value
	}
	return "{" + strings.Join(members, ", ") + "}"
}

func toJSON[T string | []string](value T) string {
	encoded, _ := json.Marshal(value) // text cannot fail
	return string(encoded)
}

// parseObject keeps a name that is given twice, for the SQL function to refuse.
func parseObject(text string) (object, error) {
	var whole json.RawMessage
	if err := json.Unmarshal([]byte(text), &whole); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			err = fmt.Errorf("line %d: %w", 1+strings.Count(text[:syntax.Offset], "\n"), err)
		}
		return nil, err
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	if start, _ := decoder.Token(); start != json.Delim('{') {
		return nil, errors.New("it does not start with {")
	}
	var o object
	for decoder.More() {
		name, _ := decoder.Token()
		var value json.RawMessage
		if err := decoder.Decode(&value); err != nil {
			return nil, err
		}
		o = append(o, member{fmt.Sprint(name), string(value)})
	}
	return o, nil
}

// with returns o with the members of later, which replace those of the same name.
// To a depth, two objects or two arrays under one name are joined instead.
func (o object) with(later object, depth int) object {
	joined := slices.Clone(o)
	for _, m := range later {
		at := slices.IndexFunc(o, func(earlier member) bool { return earlier.name == m.name })
		if at < 0 {
			joined = append(joined, m)
		} else {
			joined[at].value = join(o[at].value, m.value, depth)
		}
	}
	return joined
}

func join(earlier, later string, depth int) string {
	if depth == 0 {
		return later
	}
	first, firstErr := parseObject(earlier)
	second, secondErr := parseObject(later)
	if firstErr == nil && secondErr == nil {
		return first.with(second, depth-1).String()
	}
	if isArray := earlier[0] == '[' || later[0] == '['; isArray && textsOf(earlier) != nil && textsOf(later) != nil {
		return toJSON(append(textsOf(earlier), textsOf(later)...))
	}
	return later
}

// textsOf reads an array of texts, for which one text may stand. It returns nil for anything else.
func textsOf(value string) []string {
	if value[0] == '"' {
		value = "[" + value + "]"
	}
	var texts []string
	if err := json.Unmarshal([]byte(value), &texts); err != nil {
		return nil
	}
	return texts
}

// setText adds a setting if its flag was given.
func (o *object) setText(name, text string) {
	if text != "" {
		*o = append(*o, member{name, toJSON(text)})
	}
}

func (o *object) setTexts(name string, texts []string) {
	if len(texts) > 0 {
		*o = append(*o, member{name, toJSON(texts)})
	}
}

func (o *object) setNumber(name string, n int) {
	if n != 0 {
		*o = append(*o, member{name, fmt.Sprint(n)})
	}
}

// setPairs adds a setting from the NAME=VALUE of each use of a flag.
func (o *object) setPairs(name, flag string, pairs []string) error {
	var inner object
	for _, pair := range pairs {
		key, value, err := cutPair(flag, pair)
		if err != nil {
			return err
		}
		inner = append(inner, member{key, toJSON(value)})
	}
	if len(inner) > 0 {
		*o = append(*o, member{name, inner.String()})
	}
	return nil
}

// cutPair splits NAME=VALUE at the first = that is not inside the brackets of a name.
func cutPair(taker, pair string) (name, value string, err error) {
	inBrackets := false
	for i, r := range pair {
		inBrackets = r == '[' || inBrackets && r != ']'
		if r == '=' && !inBrackets && i > 0 {
			return pair[:i], pair[i+1:], nil
		}
	}
	return "", "", fmt.Errorf("%s takes NAME=VALUE, not %q", taker, pair)
}

// readObject reads JSON from a flag, which holds either the object itself or the path of its file.
func (v *invocation) readObject(flag, argument string) (object, error) {
	text := argument
	source := "the value of " + flag
	if !strings.HasPrefix(strings.TrimSpace(argument), "{") {
		var err error
		text, err = v.readText(argument)
		if err != nil {
			return nil, err
		}
		source = argument
	}
	o, err := parseObject(text)
	if err != nil {
		const cure = "Put names in double quotes, and double each backslash"
		return nil, fmt.Errorf("%s is not one JSON object (%w). %s", source, err, cure)
	}
	return o, nil
}

// largestText is far above what the SQL functions take. It only keeps a wrong file from filling the memory.
const largestText = 64 << 20

// readText reads a file, or the standard input for "-", in UTF-8 or in UTF-16 with a byte-order mark.
func (v *invocation) readText(path string) (string, error) {
	from := v.In
	if path == "-" {
		path = "the standard input"
	} else {
		file, err := os.Open(path)
		if err != nil {
			return "", fileError("read", path, err)
		}
		defer file.Close()
		from = file
		v.inputs = append(v.inputs, path)
	}
	content, err := io.ReadAll(io.LimitReader(from, largestText+1))
	if err != nil {
		return "", fileError("read", path, err)
	}
	text, err := decodeText(string(content))
	if err != nil {
		return "", fileError("read", path, err)
	}
	return text, nil
}

func decodeText(content string) (string, error) {
	switch {
	case len(content) > largestText:
		return "", errors.New("it is too large")
	case strings.HasPrefix(content, "\xFF\xFE"), strings.HasPrefix(content, "\xFE\xFF"):
		return unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder().String(content)
	case !utf8.ValidString(content) || strings.Contains(content, "\x00"):
		return "", errors.New("it is neither UTF-8, nor UTF-16 with a byte-order mark. Save it as UTF-8")
	}
	return strings.TrimPrefix(content, "\uFEFF"), nil
}
