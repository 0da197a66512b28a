package bind

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/eval"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// setting is what an argument sets, if it is not just an input.
type setting uint8

const (
	noSetting setting = iota
	localeSetting
	localClockSetting
	utcClockSetting
	unknownSetting
)

var settingNames = [unknownSetting]string{"", "@[System::LocaleID]", "GETDATE()", "GETUTCDATE()"}

func settingNamed(name syntax.Name, declaration string) setting {
	switch {
	case name.IsLocaleID():
		return localeSetting
	case !strings.HasSuffix(strings.TrimSpace(declaration), "()"):
		return noSetting
	case name.Kind == syntax.Column && strings.EqualFold(strings.TrimSpace(name.Text), settingNames[localClockSetting]):
		return localClockSetting
	case name.Kind == syntax.Column && strings.EqualFold(strings.TrimSpace(name.Text), settingNames[utcClockSetting]):
		return utcClockSetting
	}
	return unknownSetting
}

// settings holds the position of each setting's argument, or absent.
type settings [unknownSetting]int

var noSettings = settings{absent, absent, absent, absent}

func findSettings(arguments []Argument) (settings, *diag.Error) {
	s := noSettings
	for position, a := range arguments {
		switch {
		case a.setting == noSetting:
		case a.setting == unknownSetting:
			return s, diag.New(diag.Usage, diag.None, "%s is not a setting", phrase.Shorten(a.Name.Text)).
				Advise("The names that pin the clock are GETDATE() and GETUTCDATE(); put a column with such a name in brackets")
		case s[a.setting] != absent:
			return s, diag.New(diag.Usage, diag.None, "%s is given twice", settingNames[a.setting]).Advise("Remove one")
		default:
			s[a.setting] = position
		}
	}
	// One clock alone pins both.
	if s[localClockSetting] == absent {
		s[localClockSetting] = s[utcClockSetting]
	} else if s[utcClockSetting] == absent {
		s[utcClockSetting] = s[localClockSetting]
	}
	return s, nil
}

var (
	localeReader = variant.NewReader(dt.Of(dt.I8), locale.Default())
	clockReader  = variant.NewReader(dt.Of(dt.DBTimestamp), locale.Default())
)

// apply pins the frame's clock if the arguments do, and returns their locale.
// A wrong setting is a mistake in the call, so that nothing takes it for bad data.
func (s *settings) apply(f *eval.Frame, args []variant.Value) (*locale.Locale, *diag.Error) {
	l := locale.Default()
	if position := s[localeSetting]; position != absent {
		id, err := localeReader.Read(&f.Arena, &args[position])
		l = locale.Find(id.Int())
		if err != nil || l == nil {
			return nil, diag.New(diag.Usage, diag.None, "%s is not a supported locale id", args[position].Shown()).
				About(settingNames[localeSetting]).
				Advise("Use the number that Windows has for it, such as 1033 for en-US or 1031 for de-DE")
		}
	}
	if s[localClockSetting] == absent {
		return l, nil
	}
	for i, ticks := range [...]*int64{&f.Clock.Local, &f.Clock.UTC} {
		pin := &args[s[localClockSetting+setting(i)]]
		v, err := readClock(&f.Arena, pin, l)
		if err != nil || v.IsNull() {
			return nil, diag.New(diag.Usage, diag.None, "the clock cannot be pinned to %s", pin.Shown()).
				Advise("Pass a date like 2019-12-31 23:59:59")
		}
		*ticks = v.Ticks()
	}
	f.Clock.Pinned = true
	return l, nil
}

func readClock(a *dt.Arena, pin *variant.Value, l *locale.Locale) (dt.Value, *diag.Error) {
	if pin.Family() == variant.Text && l != locale.Default() {
		if _, sameEverywhere := calendar.ParsePlain(pin.Raw().Data()); !sameEverywhere {
			return convert.Read(pin.Tag().Type, dt.Of(dt.DBTimestamp), l)(a, pin.Raw())
		}
	}
	return clockReader.Read(a, pin)
}
