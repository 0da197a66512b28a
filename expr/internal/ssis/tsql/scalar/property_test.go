//go:build cgo

package scalar_test

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

// The parts of random expressions. In a form, _ is an operand, # a type, @ a date part and % a style.
const (
	operands = `NULL;0;1;-1;3;255;2147483647;-2147483648;9223372036854775807;0.5;-12.345;1e308;1e-320;2.5e0;$1.5;0x;0x01FF;` +
		`99999999999999999999999999999999999999;0.00000000000000000000000000000000000001;'';' ';'a';'é ';N'ß😀';'12';` +
		`'-';'1e9';'%[a-';'9999-12-31 23:59:59.9999999';'0001-01-01';'1 Jan';'1:2:';'12:00 -';'{';GETDATE();SYSDATETIME()`
	typeNames = `bit;tinyint;int;bigint;money;smallmoney;decimal(38,38);decimal(38,0);decimal(5,2);real;float;date;time(0);` +
		`smalldatetime;datetime;datetime2(2);char(3);nchar(3);varchar(max);nvarchar(9);text;binary(3);varbinary(max);` +
		`uniqueidentifier`
	dateParts = `year;week;isowk;day;hour;ms;mcs;ns`
	styles    = `0;1;2;8;103;112;121;126`
	forms     = `(_ + _);(_ - _);(_ * _);(_ / _);(_ & _);(- _);(~ _);CAST(_ AS #);TRY_CAST(_ AS #);CONVERT(#, _, %);` +
		`ISNULL(_, _);COALESCE(_, _);NULLIF(_, _);ABS(_);ROUND(_, _);ROUND(_, _, _);LEN(_);LEFT(_, _);RIGHT(_, _);` +
		`SUBSTRING(_, _, _);STUFF(_, _, _, _);CHARINDEX(_, _, _);REPLACE(_, _, _);REVERSE(_);UPPER(_);TRIM(_);CHAR(_);` +
		`CONCAT(_, _, _);DATEADD(@, _, _);DATEDIFF(@, _, _);DATENAME(@, _);YEAR(_);EOMONTH(_, _);DATEFROMPARTS(_, _, _)`
)

func pick(random *rand.Rand, choices string) string {
	all := strings.Split(choices, ";")
	return all[random.IntN(len(all))]
}

func expand(random *rand.Rand, form string, depth int) string {
	var text strings.Builder
	for _, c := range form {
		switch {
		case c == '_' && (depth == 0 || random.IntN(3) == 0):
			text.WriteString(pick(random, operands))
		case c == '_':
			text.WriteString(expand(random, pick(random, forms), depth-1))
		case c == '#':
			text.WriteString(pick(random, typeNames))
		case c == '@':
			text.WriteString(pick(random, dateParts))
		case c == '%':
			text.WriteString(pick(random, styles))
		default:
			text.WriteRune(c)
		}
	}
	return text.String()
}

// Whatever the operands, an expression gives a value or an error of ours, and the same whether or not it is folded.
func TestRandomExpressions(t *testing.T) {
	const rounds = 3000
	d := open(t)
	random := rand.New(rand.NewPCG(3, 4))
	ours := regexp.MustCompile(`^(error \d+|unsupported)$`)
	values := 0
	for range rounds {
		text := expand(random, pick(random, "_;_;_;if _ < _;if _ LIKE _"), 1+random.IntN(2))
		folded := builder{database: d}
		opaque := builder{database: d, opaque: true}
		want, _, _ := strings.Cut(folded.outcome(text), " : ") // a constant length can shorten a type
		got, _, _ := strings.Cut(opaque.outcome(text), " : ")
		switch {
		case folded.err == nil && got == want:
			values++
		case !ours.MatchString(got) || !ours.MatchString(want): // of two errors, either may come first
			t.Errorf("%s gives %s, and folded %s", text, got, want)
		}
	}
	if values < rounds/5 {
		t.Errorf("only %d expressions have a value", values)
	}
}
