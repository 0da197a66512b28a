package locale

import (
	"flag"
	"testing"

	"pgregory.net/rapid"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func TestPlainDatesEqualTheDateReader(t *testing.T) {
	text := rapid.StringMatching(`[012][0-9]{3}-[01][0-9]-[0-3][0-9]([ T][0-2][0-9]:[0-6][0-9]:[0-6][0-9](\.[0-9]{1,9})?)?`)
	rapid.Check(t, func(t *rapid.T) {
		s := text.Draw(t, "s")
		damaged := []byte(s)
		if rapid.Bool().Draw(t, "damage") {
			at := rapid.IntRange(0, len(s)-1).Draw(t, "at")
			c := rapid.Byte().Draw(t, "byte")
			damaged[at] = c
			if _, ok := calendar.ParsePlain(string(damaged)); !ok {
				return
			}
			s = string(damaged)
		}
		got, ok := calendar.ParsePlain(s)
		for _, l := range [...]*Locale{Default(), Find(1031), Find(1035), Find(1053), Find(1054)} {
			if want, problem := l.ReadDate(s, Strict); ok != (problem == None) || ok && got != want.UTC() {
				t.Fatalf("%s in %s: got %d %v, want %d %v", s, l, got, ok, want.UTC(), problem)
			}
		}
	})
}
