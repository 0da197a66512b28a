package result

import (
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// flagOfSetting has the flag for each setting that a message may name.
var flagOfSetting = map[string]string{
	"variables": "--var", "files": "--file", "tables": "--table", "paths": "--path", "folder": "--folder",
	"schema": "--schema", "memory": "--memory", "line_ends": "--line-ends", "keep_going": "--keep-going",
	"now": "--now", "types": "--type", "key": "--key", "ignore": "--ignore", "tolerance": "--tolerance",
}

// commandPhrases has what the command says in place of some phrases.
var commandPhrases = map[string]string{
	", or use ssis_try to get NULL for it":                 "",
	". The column ssis_fault says what is wrong with each": "",
	"set it with variables":                                "set it with --var",
	"but keep_going":                                       "but --keep-going",
	" in the settings, as in":                              " with",
	" in the settings:":                                    " with",
	"pass its id as '@[System::LocaleID]'":                 "give its id with --locale",
	"SELECT * FROM ssis_functions lists them":              "docs/functions.md lists them",
	"the statement reads":                                  "the command reads",
	"The statement reads":                                  "The command reads",
	"The statement takes":                                  "The command takes",
}

// sqlWords finds what a cure says only to someone who writes SQL. It matches quoted text too, which is the user's.
var sqlWords = sync.OnceValue(func() *regexp.Regexp {
	const options = "encoding|delimiter|qualifier|escape|terminator|widths|sheet|skip|header|footer|pad|null|locale|year_cutoff"
	settings := strings.Join(slices.Sorted(maps.Keys(flagOfSetting)), "|")
	patterns := []string{
		`(?P<object>\{"(?:instead|` + settings + `)": )`,
		`(?P<setting>the settings? "?(?:` + settings + `)\b"?(?: (?:and|or) (?:paths|files))?)`,
		`(?P<option>\b(?:` + options + `)=['\d])`,
		`"(?:[^"\\]|\\.)*"`,
	}
	for phrase := range commandPhrases {
		patterns = append(patterns, regexp.QuoteMeta(phrase))
	}
	return regexp.MustCompile(strings.Join(patterns, "|"))
})

// ForCommand rewords a message of the SQL functions, so that its cure names a flag instead of a setting or an option.
func ForCommand(message string) string {
	var reworded strings.Builder
	for {
		at := sqlWords().FindStringSubmatchIndex(message)
		if at == nil {
			return reworded.String() + message
		}
		matched := func(group string) bool { return at[2*sqlWords().SubexpIndex(group)] >= 0 }
		words := message[at[0]:at[1]]
		size := len(words)
		switch {
		case matched("object"):
			words, size = flagForObject(message[at[0]:])
		case matched("setting"):
			words = flagsForSettings(words)
		case matched("option"):
			words = "--" + strings.ReplaceAll(words, "_", "-")
		case words[0] != '"':
			words = commandPhrases[words]
		}
		reworded.WriteString(message[:at[0]] + words)
		message = message[at[0]+size:]
	}
}

// flagsForSettings rewords "the settings folder and paths".
func flagsForSettings(phrase string) string {
	words := strings.Fields(phrase)[2:]
	for i := 0; i < len(words); i += 2 {
		words[i] = flagOfSetting[strings.Trim(words[i], `"`)]
	}
	return strings.Join(words, " ")
}

// flagForObject returns the flag for the settings that text starts with, and how much of text it replaces.
func flagForObject(text string) (flag string, size int) {
	var object json.RawMessage
	if err := json.NewDecoder(strings.NewReader(text)).Decode(&object); err != nil {
		return "--settings {", 1 // a pattern to fill in
	}
	settings := Object(object).Members()
	flag = flagOfSetting[settings[0].Name]
	if flag == "" || len(settings) > 1 {
		return "--settings " + QuoteForShell(string(object)), len(object)
	}
	value := settings[0].Value
	var values []string
	switch {
	case value.Class != Text && strings.HasPrefix(value.Text, "{"):
		for _, pair := range Object(value.Text).Members() {
			values = append(values, pair.Name+"="+pair.Value.Text)
		}
	case value.Text == "true":
		return flag, len(object)
	case json.Unmarshal([]byte(value.Text), &values) != nil:
		values = []string{value.Text}
	}
	for i, value := range values {
		values[i] = flag + " " + QuoteForShell(value)
	}
	return strings.Join(values, " "), len(object)
}

var plainWord = regexp.MustCompile(`^[\w=:./-]+$`)

// QuoteForShell returns text as one argument of a POSIX shell.
func QuoteForShell(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
