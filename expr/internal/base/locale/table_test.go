package locale

import (
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
)

func TestEveryLocaleReadsWhatItWrites(t *testing.T) {
	known := 0
	for id := range int64(1 << 16) {
		l := Find(id)
		if l == nil || !l.FormatsKnown() {
			continue
		}
		known++
		if n, problem := l.ReadNumber(l.NumberExample(), Strict); problem != None || n.Fraction != "5" {
			t.Errorf("%s reads %s as %+v, %v", l, l.NumberExample(), n, problem)
		}
		mode := Mode(strings.Contains(l.date, "yyyy")) // an input refuses a short year
		for month := 1; month <= 12; month++ {
			moment := calendar.Midnight(2019, month, 4) + int64(2*month-2)*calendar.Hour + 7*calendar.Second
			text := string(l.AppendDate(nil, moment))
			if m, problem := l.ReadDate(text, mode); problem != None || m.UTC() != moment {
				t.Errorf("%s reads %s as %+v, %v", l, text, m, problem)
			}
		}
		for _, spelling := range l.names.months() {
			month, name := spelling.position, spelling.text
			if m, problem := l.ReadDate("25 "+name+" 2019", Strict); problem != None || m.Midnight != calendar.Midnight(2019, month, 25) {
				t.Errorf("%s does not read %s as month %d", l, name, month)
			}
		}
	}
	if known < 400 {
		t.Errorf("only %d locales have formats", known)
	}
}
