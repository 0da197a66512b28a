package calendar

import (
	"testing"
	"time"
)

func TestEveryDayEqualsPackageTime(t *testing.T) {
	for day := time.Date(1, 1, 1, 0, 0, 0, 0, time.UTC); day.Year() < 10_000; day = day.Add(24 * time.Hour) {
		want, _ := FromTime(day)
		year, month, n := day.Date()
		y, m, d := Date(want)
		last := day.Add(24*time.Hour).Day() == 1
		if Midnight(year, int(month), n) != want || y != year || m != int(month) || d != n ||
			!IsDate(y, m, d) || IsDate(y, m, d+1) == last {
			t.Fatalf("%v is taken for %d-%d-%d", day, y, m, d)
		}
	}
}
