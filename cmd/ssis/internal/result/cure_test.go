package result

import "testing"

func TestForCommand(t *testing.T) {
	for _, c := range [][2]string{
		{"Give locale=1033, or year_cutoff=2049, or delimiter=';'", "Give --locale=1033, or --year-cutoff=2049, or --delimiter=';'"},
		{`cannot convert "skip=1, the setting now". Correct it, or use ssis_try to get NULL for it`,
			`cannot convert "skip=1, the setting now". Correct it`},
		{"Check the settings folder and paths", "Check --folder and --path"},
		{`Raise the setting "memory"`, "Raise --memory"},
		{"Name it with the setting flow", "Name it with the setting flow"},
		{`set {"line_ends": "any"}; otherwise`, "set --line-ends any; otherwise"},
		{`set {"keep_going": true}`, "set --keep-going"},
		{`Raise it in the settings, as in {"memory": 8192}`, "Raise it with --memory 8192"},
		{`Name the file in the settings: {"files": {"Read it": "path"}}`, "Name the file with --file 'Read it=path'"},
		{`with {"ignore": ["A", "B c"]}`, "with --ignore A --ignore 'B c'"},
		{`Try {"instead": {"Bob's": {}}} first`, `Try --settings '{"instead": {"Bob'\''s": {}}}' first`},
		{`Pass {"variables": {"User::A": ...}}`, `Pass --settings {"variables": {"User::A": ...}}`},
	} {
		if got := ForCommand(c[0]); got != c[1] {
			t.Errorf("got  %s\nwant %s", got, c[1])
		}
	}
}

func TestNumber(t *testing.T) {
	for n, want := range map[int64]string{0: "0", 999: "999", 1000: "1,000", -123456: "-123,456", 1234567: "1,234,567"} {
		if got := Number(n); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
