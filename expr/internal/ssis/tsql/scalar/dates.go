package scalar

import (
	"strconv"
	"strings"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
)

// datePart is a part of package calendar, or one of those that only T-SQL has.
type datePart calendar.Part

const (
	microseconds = datePart(calendar.Milliseconds) + 1 + iota
	nanoseconds
	isoWeeks
)

const nanosecondsPerTick = 100

// TakesDatePart reports whether the function's first argument is a word such as day.
// Call wants that as a TextLiteral.
func TakesDatePart(name string) bool {
	switch strings.ToUpper(name) {
	case "DATEADD", "DATEDIFF", "DATENAME", "DATEPART":
		return true
	}
	return false
}

// datePart reads the first argument, which stays as a leaf that nothing looks at.
func (b *binding) datePart() datePart {
	c, _ := b.args[0].Constant()
	b.variant = strings.ToLower(dataOf(c))
	switch b.variant {
	case "microsecond", "mcs":
		return microseconds
	case "nanosecond", "ns":
		return nanoseconds
	case "iso_week", "isowk", "isoww":
		return isoWeeks
	case "tzoffset", "tz":
		b.fail(unsupported("the date part %s", b.variant))
	}
	part, found := calendar.PartNamed(b.variant)
	if !found {
		b.fail(refuse(155, "%s is no date part of %s", quote(b.variant), b.name))
	}
	return datePart(part)
}

func (p datePart) ofTime() bool { return calendar.Part(p).OfTime() && p != isoWeeks }

// ticks returns the length of a part of the time other than nanoseconds.
func (p datePart) ticks() int64 {
	lengths := [...]int64{calendar.Hour, calendar.Minute, calendar.Second, calendar.Millisecond, calendar.Millisecond / 1000}
	return lengths[p-datePart(calendar.Hours)]
}

// of reads p from a value of the temporal type t.
func (p datePart) of(t Type, c Cell) int64 {
	moment := t.moment(c)
	switch {
	case p == isoWeeks:
		_, week := calendar.Time(moment, 0).ISOWeek()
		return int64(week)
	case p == nanoseconds:
		return moment % calendar.Second * nanosecondsPerTick
	case p == microseconds:
		return moment % calendar.Second / p.ticks()
	case p == datePart(calendar.Milliseconds):
		return t.shown(c) % calendar.Second / p.ticks()
	}
	return int64(calendar.Part(p).Of(moment - moment%calendar.Second))
}

// temporal makes an argument a date or a time, and returns its type. Text becomes the kind fromText.
func (b *binding) temporal(i int, fromText Kind) Type {
	switch t := b.args[i].Type; {
	case t.Kind.IsTemporal():
		return t
	case t.Kind.IsText():
		return b.as(i, Of(fromText))
	}
	return b.as(i, Of(DateTime))
}

// needPart fails unless a value of type t has the part p.
func (b *binding) needPart(p datePart, t Type) {
	if t.Kind == Date && p.ofTime() || t.Kind == Time && !p.ofTime() {
		b.lacksPart(t)
	}
}

func (b *binding) lacksPart(t Type) {
	b.fail(refuse(9810, "%s does not take the date part %s for the type %s", b.name, b.variant, t.Kind))
}

func bindNow(k Kind, inUTC bool) func(*binding) Expr {
	return func(b *binding) Expr {
		t := Of(k)
		clock := b.clock
		b.varies = eachStatement
		return b.gives(t, func(*Scratch, []Cell) (Cell, error) {
			now, utc := clock()
			if inUTC {
				now = utc
			}
			now, fits := t.round(now)
			if !fits {
				return Cell{}, overflow(t)
			}
			return integerCell(now), nil
		})
	}
}

// bindOnePart makes YEAR, MONTH and DAY, which are named after their parts.
func bindOnePart(b *binding) Expr {
	b.args = []Expr{TextLiteral(b.name, false), b.args[0]}
	return bindDatePart(b)
}

func bindDatePart(b *binding) Expr {
	p := b.datePart()
	t := b.temporal(1, DateTime2)
	b.needPart(p, t)
	return b.gives(Of(Int), func(_ *Scratch, args []Cell) (Cell, error) { return integerCell(p.of(t, args[1])), nil })
}

func bindDateName(b *binding) Expr {
	p := b.datePart()
	t := b.temporal(1, DateTime2)
	b.needPart(p, t)
	return b.gives(String(NVarChar, 30), func(s *Scratch, args []Cell) (Cell, error) {
		n := p.of(t, args[1])
		switch calendar.Part(p) {
		case calendar.Months:
			return textCell(time.Month(n).String()), nil
		case calendar.Weekday:
			return textCell(time.Weekday(n - 1).String()), nil
		default:
			return textCell(s.keep(strconv.AppendInt(s.bytes, n, 10))), nil
		}
	})
}

func bindDateAdd(b *binding) Expr {
	p := b.datePart()
	t := b.temporal(2, DateTime)
	b.count(1, Int)
	b.needPart(p, t)
	if p == isoWeeks || p >= microseconds && t.Kind.countsDays() {
		b.lacksPart(t)
	}
	return b.gives(t, func(_ *Scratch, args []Cell) (Cell, error) {
		moment, fits := p.add(t, t.moment(args[2]), args[1].Integer())
		if fits {
			moment, fits = t.round(moment)
		}
		if !fits {
			return Cell{}, refuse(517, "DATEADD takes %s out of the range of %s", t.Describe(args[2]), t.Kind)
		}
		return integerCell(moment), nil
	})
}

// add moves a moment by n of p, and reports whether it stays within the years 1 to 9999. A time goes round the clock.
func (p datePart) add(t Type, moment, n int64) (int64, bool) {
	switch {
	case !p.ofTime():
		sinceMidnight := moment % calendar.Day
		day, fits := calendar.Part(p).Add(moment-sinceMidnight, n)
		return day + sinceMidnight, fits
	case p == nanoseconds:
		half := int64(nanosecondsPerTick / 2)
		if n < 0 {
			half = -half
		}
		moment += (n + half) / nanosecondsPerTick
	case t.Kind == Time:
		moment += n % (calendar.Day / p.ticks()) * p.ticks()
	case max(n, -n) > calendar.End/p.ticks():
		return 0, false
	default:
		moment += n * p.ticks()
	}
	return moment, 0 <= moment && moment < calendar.End
}

func bindDateDiff(b *binding) Expr {
	p := b.datePart()
	from, to := b.instant(1), b.instant(2)
	if p == isoWeeks {
		b.fail(refuse(9806, "DATEDIFF does not take the date part %s", b.variant))
	}
	return b.gives(Of(Int), func(_ *Scratch, args []Cell) (Cell, error) {
		n := p.between(from.moment(args[1]), to.moment(args[2]))
		if n != int64(int32(n)) {
			return Cell{}, refuse(535, "the result of DATEDIFF does not fit an int")
		}
		return integerCell(n), nil
	})
}

// instant is temporal for DATEDIFF, which takes text with an offset in UTC.
func (b *binding) instant(i int) Type {
	if !b.args[i].Type.Kind.IsText() {
		return b.temporal(i, DateTime2)
	}
	t := Of(DateTime2)
	b.args[i] = b.converted(b.args[i], t, "instant", func(_ *Scratch, c Cell) (Cell, error) {
		moment, offset, v := dateReader{}.read(c.Data())
		moment -= offset
		if v != readable || moment < 0 || moment >= calendar.End {
			return Cell{}, unreadable(241, c.Data(), t)
		}
		return integerCell(moment), nil
	})
	return t
}

// between counts the boundaries of p between two moments. Nanoseconds stop at a count that no int holds.
func (p datePart) between(from, to int64) int64 {
	switch p {
	case nanoseconds:
		return min(max(to-from, -calendar.Hour), calendar.Hour) * nanosecondsPerTick
	case microseconds:
		return to/p.ticks() - from/p.ticks()
	}
	return calendar.Part(p).Between(from, to)
}

func bindEndOfMonth(b *binding) Expr {
	if k := b.args[0].Type.Kind; k.IsNumber() || k == Time {
		b.reject(0)
	}
	t := b.as(0, Of(Date))
	if len(b.args) > 1 {
		b.as(1, Of(Int))
	}
	return b.gives(t, func(_ *Scratch, args []Cell) (Cell, error) {
		day := args[0].Integer()
		fits := true
		if len(args) > 1 {
			day, fits = calendar.Months.Add(day, args[1].Integer())
		}
		if !fits {
			return Cell{}, refuse(517, "EOMONTH takes %s out of the range of date", t.Describe(args[0]))
		}
		year, month, _ := calendar.Date(day)
		return integerCell(calendar.Midnight(year+month/12, month%12+1, 1) - calendar.Day), nil
	})
}

func bindDateFromParts(b *binding) Expr {
	for i := range b.args {
		b.as(i, Of(Int))
	}
	return b.gives(Of(Date), func(_ *Scratch, args []Cell) (Cell, error) {
		year := int(args[0].Integer())
		month := int(args[1].Integer())
		day := int(args[2].Integer())
		if !calendar.IsDate(year, month, day) {
			return Cell{}, refuse(289, "there is no date with the year %d, the month %d and the day %d", year, month, day)
		}
		return integerCell(calendar.Midnight(year, month, day)), nil
	})
}
