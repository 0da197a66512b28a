// Package settings reads the JSON object that is the optional last argument of validation and of the flow functions.
package settings

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Settings has a field for each key, which is zero if the key is not given. Lists are in the order written.
type Settings struct {
	Variables            []Variable
	Types, Files, Tables []Pair
	Paths                []Pair
	Schema               []string
	Instead              map[string]dtsx.StandIn
	Now                  string
	Flow, Folder, Output string
	Locale, Memory       int
	KeepGoing            bool
	AllColumns           bool
	AnyLineEnds          bool
}

// Pair is a name and its text.
type Pair struct{ Name, Text string }

// Variable is a name as it was written, and a Boolean, an integer, a float, text or NULL.
type Variable struct {
	Name  string
	Value expr.Value
}

// Parse reads an argument that may have the given keys. NULL has none. It keeps none of the argument's memory.
func Parse(argument typebridge.Cell, keys ...string) (s Settings, err error) {
	if argument.Class() == typebridge.Null {
		return s, nil
	}
	text := Decode(argument.Data())
	if fault := NotUTF8(text); fault != "" {
		return s, host.Usage("Save them as UTF-8", "in the settings, %s", fault)
	}
	members, ok := Members(text)
	if !ok {
		return s, host.Usage(`Write them like {"variables": {"User::Rate": 2}}, and double each backslash, or let json_object do it`,
			"the settings are not one valid JSON object")
	}
	if err := checkDistinct(members); err != nil {
		return s, err
	}
	for _, m := range members {
		if !slices.Contains(keys, m.Name) {
			return s, Unknown("setting", m.Name, keys)
		}
		if err := s.set(m); err != nil {
			return s, err
		}
	}
	return s, nil
}

func (s *Settings) set(m Member) (err error) {
	switch m.Name {
	case "variables":
		s.Variables, err = object(m, variable)
	case "types":
		s.Types, err = object(m, pair)
	case "files":
		s.Files, err = object(m, pair)
	case "tables":
		s.Tables, err = object(m, pair)
	case "paths":
		s.Paths, err = object(m, pair)
	case "schema":
		s.Schema, err = texts(m)
	case "instead":
		s.Instead, err = standIns(m)
	case "now":
		s.Now, err = text(m)
	case "flow":
		s.Flow, err = text(m)
	case "folder":
		s.Folder, err = text(m)
	case "output":
		s.Output, err = text(m)
	case "locale":
		s.Locale, err = positive(m)
	case "memory":
		s.Memory, err = positive(m)
	case "all_columns":
		s.AllColumns, err = boolean(m)
	case "line_ends":
		s.AnyLineEnds, err = anyLineEnds(m)
	case "keep_going":
		s.KeepGoing, err = boolean(m)
	}
	return err
}

func object[T any](m Member, read func(Member) (T, error)) ([]T, error) {
	members, ok := Members(string(m.Value))
	if !ok {
		return nil, mustBe(m, "a JSON object")
	}
	items := make([]T, len(members))
	for i, member := range members {
		var err error
		items[i], err = read(member)
		if err != nil {
			return nil, err
		}
	}
	return items, checkDistinct(members)
}

func checkDistinct(members []Member) error {
	seen := map[string]bool{}
	for _, m := range members {
		if seen[m.Name] {
			return host.Usage("Remove one", "in the settings, %s is given twice", phrase.QuoteKey(m.Name))
		}
		seen[m.Name] = true
	}
	return nil
}

func text(m Member) (string, error) {
	if text, ok := m.Text(); ok && text != "" {
		return text, nil
	}
	return "", mustBe(m, "text that is not empty")
}

// texts also takes one text for a list of one.
func texts(m Member) ([]string, error) {
	if one, ok := m.Text(); ok && one != "" {
		return []string{one}, nil
	}
	var list []string
	if err := json.Unmarshal(m.Value, &list); err != nil || list == nil || slices.Contains(list, "") {
		return nil, mustBe(m, "a JSON array of texts that are not empty")
	}
	return list, nil
}

func pair(m Member) (Pair, error) {
	text, err := text(m)
	return Pair{m.Name, text}, err
}

func positive(m Member) (int, error) {
	if n, err := strconv.Atoi(string(m.Value)); err == nil && n > 0 && n <= math.MaxInt32 {
		return n, nil
	}
	return 0, mustBe(m, "a whole number above 0")
}

func anyLineEnds(m Member) (bool, error) {
	if choice, _ := m.Text(); choice == "any" || choice == "exact" {
		return choice == "any", nil
	}
	return false, mustBe(m, `"any" or "exact"`)
}

// boolean also takes 1 and 0, which is what json_object makes of SQL's TRUE and FALSE.
func boolean(m Member) (bool, error) {
	if b, err := strconv.ParseBool(string(m.Value)); err == nil {
		return b, nil
	}
	return false, mustBe(m, "true or false")
}

func variable(m Member) (Variable, error) {
	v := Variable{Name: m.Name}
	written := string(m.Value)
	if text, ok := m.Text(); ok {
		v.Value = expr.Text(text)
	} else if n, err := strconv.ParseInt(written, 10, 64); err == nil {
		v.Value = expr.Int(n)
	} else if f, err := strconv.ParseFloat(written, 64); err == nil && strings.ContainsAny(written, ".eE") {
		v.Value = expr.Float(f)
	} else if written == "true" || written == "false" {
		v.Value = expr.Bool(written == "true")
	} else if written != "null" {
		return v, mustBe(m, "text, true, false, null or a number that fits 64 bits")
	}
	return v, nil
}

func mustBe(m Member, what string) error {
	return host.Usage("", "in the settings, %s must be %s, not %s", phrase.QuoteKey(m.Name), what, phrase.Shorten(string(m.Value)))
}

// Unknown returns the usage error for a name that is not among the known ones, where what is a word such as "column".
func Unknown(what, name string, known []string) error {
	const listed = 12
	var cure string
	if nearest := phrase.Nearest(name, known); nearest != "" {
		cure = "Did you mean " + phrase.QuoteKey(nearest) + "?"
	} else if len(known) > 0 && len(known) <= listed {
		quoted := make([]string, len(known))
		for i, k := range known {
			quoted[i] = phrase.QuoteKey(k)
		}
		cure = "Choose from " + strings.Join(quoted, ", ")
	}
	return host.Usage(cure, "there is no %s %s", what, phrase.QuoteKey(name))
}
