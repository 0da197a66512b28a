package calendar

import "encoding/binary"

// AppendDate writes the date of a moment, as in 2019-03-04.
func AppendDate(dst []byte, moment int64) []byte {
	year, month, day := Date(moment)
	century := uint(year) / 100
	return appendThreePairs(append(dst, '0'+byte(century/10), '0'+byte(century%10)), year-100*int(century), month, day, '-')
}

// AppendClock writes the time of day of a moment, as in 05:06:07.
func AppendClock(dst []byte, moment int64) []byte {
	hour, minute, second := Clock(moment)
	return appendThreePairs(dst, hour, minute, second, ':')
}

// The bytes of 00:00:00 as one word, with 1 for each separator.
const zeros, separators = 0x3030_00_3030_00_3030, 0x0000_01_0000_01_0000

// appendThreePairs is the inverse of threePairs.
func appendThreePairs(dst []byte, a, b, c int, separator uint64) []byte {
	pairs := uint64(a) | uint64(b)<<24 | uint64(c)<<48
	tens := pairs * 103 >> 10 & 0x000F_00_000F_00_000F // divides each by 10, which is exact below 100
	return binary.LittleEndian.AppendUint64(dst, tens+(pairs-10*tens)<<8+zeros+separator*separators)
}

// AppendFraction writes a separator and the first digits of a moment's fraction, or nothing for no digits.
func AppendFraction(dst []byte, separator byte, moment int64, digits int) []byte {
	if digits == 0 {
		return dst
	}
	held := min(digits, MaxScale)
	dst = AppendPadded(append(dst, separator), int(moment%Second/Unit(held)), held)
	return AppendPadded(dst, 0, digits-held)
}

// AppendOffset writes an offset in minutes, as in +02:00.
func AppendOffset(dst []byte, offset int) []byte {
	sign := byte('+')
	if offset < 0 {
		sign = '-'
		offset = -offset
	}
	dst = AppendPadded(append(dst, sign), offset/60, 2)
	return AppendPadded(append(dst, ':'), offset%60, 2)
}

// AppendPadded writes the last width digits of n.
func AppendPadded(dst []byte, n, width int) []byte {
	dst = append(dst, "0000000"[:width]...)
	for i := len(dst) - 1; i >= len(dst)-width; i-- {
		dst[i] += byte(n % 10)
		n /= 10
	}
	return dst
}

// ParsePlain reads the forms that databases write: 2019-03-04, then perhaps 05:06:07 after a
// space or a T, then perhaps a fraction. It is the fast way past the general date reader.
func ParsePlain(s string) (moment int64, ok bool) {
	if len(s) < len("2019-03-04") {
		return 0, false
	}
	year, month, day, ok := threePairs(s[2:], '-')
	year += 1000*int(s[0]-'0') + 100*int(s[1]-'0')
	if !ok || s[1]-'0' > 9 || !IsDate(year, month, day) {
		return 0, false
	}
	moment = Midnight(year, month, day)
	s = s[10:]
	if s == "" {
		return moment, true
	}
	if len(s) < len(" 05:06:07") || s[0] != ' ' && s[0] != 'T' {
		return 0, false
	}
	hour, minute, second, ok := threePairs(s[1:], ':')
	if !ok || hour > 23 || minute > 59 || second > 59 {
		return 0, false
	}
	moment += int64(hour*3600+minute*60+second) * Second
	s = s[9:]
	if s == "" {
		return moment, true
	}
	fraction, digits := ParseFraction(s[1:])
	return moment + fraction, s[0] == '.' && digits > 0 && digits == len(s)-1
}

// ParseFraction reads the digits at the start of s as a fraction of a second, dropping those past MaxScale.
func ParseFraction(s string) (ticks int64, digits int) {
	for ; digits < len(s) && s[digits]-'0' <= 9; digits++ {
		if digits < MaxScale {
			ticks += int64(s[digits]-'0') * Unit(digits+1)
		}
	}
	return ticks, digits
}

// threePairs reads 05:06:07 or 19-03-04 from the first eight bytes of s, all at once.
func threePairs(s string, separator uint64) (a, b, c int, ok bool) {
	const headroom, topBits = 0x7676_7F_7676_7F_7676, 0x8080808080808080 // a digit may be 9, a separator only 0
	digits := binary.LittleEndian.Uint64([]byte(s[:8])) ^ (zeros + separator*separators)
	pairs := digits*10 + digits>>8
	return int(byte(pairs)), int(byte(pairs >> 24)), int(byte(pairs >> 48)), (digits+headroom|digits)&topBits == 0
}
