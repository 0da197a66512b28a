package usertables

import (
	"slices"
	"testing"
)

func TestChecksAreFoundAndRespelled(t *testing.T) {
	var d description
	d.readText("CREATE TABLE t (\"check\" TEXT DEFAULT 'CHECK (' CHECK (`check` == 'é'), -- CHECK (no)\n" +
		" n CHECK((n > 1e-3) AND length(trim([check])) IN (1, 2)), CONSTRAINT c CHECK (ifnull(n, TRUE) != x'0A'))")
	want := []string{
		`"check" = N'é'`,
		"(n > 1e-3) AND (LEN(CAST(trim ([check]) AS nvarchar(max)) + N'.') - 1) IN (1, 2)",
		"COALESCE (n, 1) != 0x0A",
	}
	if !slices.Equal(d.Checks, want) {
		t.Errorf("got  %q\nwant %q", d.Checks, want)
	}
}

func TestDefaultsAreRespelled(t *testing.T) {
	for sqlite, want := range map[string]string{
		"":                  "",
		"-1.5":              "- 1.5",
		"'it''s'":           "'it''s'",
		"none":              "'none'",
		`"none"`:            "'none'",
		"null":              "null",
		"false":             "0",
		"current_timestamp": "current_timestamp",
		"datetime('now')":   "CURRENT_TIMESTAMP",
		"CURRENT_DATE":      "CAST(GETDATE() AS date)",
	} {
		if got := respellDefault(tokenize(sqlite)); got != want {
			t.Errorf("%s gives %s, not %s", sqlite, got, want)
		}
	}
}
