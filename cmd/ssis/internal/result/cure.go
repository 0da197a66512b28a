package result

import (
	"encoding/json"
	"regexp"
	"strings"
	"sync"
)

// flagOfSetting has the flag for each setting that a message may name.
var flagOfSetting = map[string]string{
	"variables": "--var", "files": "--file", "tables": "--table", "paths": "--path", "folder": "--folder",
	"schema": "--schema", "memory": "--memory", "line_ends": "--line-ends", "keep_going": "--keep-going",
	"now": "--now", "types": "--type", "key": "--key", "ignore": "--ignore", "tolerance": "--tolerance",
}

// sqlWords finds what a cure says only to someone who writes SQL. It matches quoted text too, which is the user's.
var sqlWords = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?P<settings>\{"(?:instead|variables|files|tables|paths|schema|memory|line_ends|types)": )` +
		`|"(?:[^"\\]|\\.)*"` +
		`|(?P<setting>the settings? "?[a-z_]+"?(?: (?:and|or) (?:paths|files))?)` +
		`|(?P<option>\b(?:encoding|delimiter|qualifier|escape|terminator|widths|sheet|skip|header|footer|pad|null|locale|year_cutoff)=['\d])` +
		`|, or use ssis_try to get NULL for it|set it with variables|but keep_going|\. The column ssis_fault says what is wrong with each`)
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
		case matched("settings"):
			words, size = settingsFlag(message[at[0]:])
		case matched("setting"):
			words = settingFlags(words)
		case matched("option"):
			words = "--" + strings.ReplaceAll(words, "_", "-")
		case words[0] == ',' || words[0] == '.':
			words = ""
		case words[0] != '"':
			words = strings.NewReplacer("variables", "--var", "keep_going", "--keep-going").Replace(words)
		}
		reworded.WriteString(message[:at[0]] + words)
		message = message[at[0]+size:]
	}
}

// settingFlags rewords "the settings folder and paths".
func settingFlags(phrase string) string {
	words := strings.Fields(phrase)[2:]
	for i := 0; i < len(words); i += 2 {
		words[i] = flagOfSetting[strings.Trim(words[i], `"`)]
		if words[i] == "" {
			return phrase
		}
	}
	return strings.Join(words, " ")
}

// settingsFlag returns the flag for the JSON object that text starts with, and how much of text it replaces.
func settingsFlag(text string) (flag string, size int) {
	var object json.RawMessage
	if err := json.NewDecoder(strings.NewReader(text)).Decode(&object); err != nil {
		return "{", 1 // a pattern to fill in
	}
	setting := Object(object).Members()[0]
	flag = flagOfSetting[setting.Name]
	pairs := Object(setting.Value.Text).Members()
	switch {
	case flag == "" || len(pairs) > 1 || setting.Name == "schema":
		return "--settings " + quoteForShell(string(object)), len(object)
	case len(pairs) == 1:
		return flag + " " + quoteForShell(pairs[0].Name+"="+pairs[0].Value.Text), len(object)
	}
	return flag + " " + setting.Value.Text, len(object)
}

func quoteForShell(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
