package dt

// CanBeLongerThan reports whether a cast to a string or bytes of limited length is too short for some value of t.
func (t Type) CanBeLongerThan(to Type) bool {
	if !to.Kind.IsString() && to.Kind != Bytes || to.Length == Open {
		return false
	}
	need := t.longest(to.Kind == Bytes)
	return need == Open || need > to.Length
}

// longest returns the most characters, or bytes, that a cast can make of t.
func (t Type) longest(asBytes bool) int {
	switch k := t.Kind; {
	case k == Null:
		return 0
	case asBytes && k.IsInteger():
		return k.Size()
	case asBytes && k == GUID:
		return 16
	case k == Bytes && !asBytes && t.Length != Open:
		return 2 * t.Length
	case k == Bool:
		return len("False")
	case k.IsExact():
		bounds := t.Range()
		return max(len(t.Show(ExactValue(bounds.Min))), len(t.Show(ExactValue(bounds.Max))))
	case k == R4:
		return len("-1.2345678E+38")
	case k == R8:
		return len("-1.2345678901234567E+308")
	case k == GUID:
		return len("{01234567-89AB-CDEF-0123-456789ABCDEF}")
	case k == DBTimestamp:
		return len("2019-12-31 23:59:59.123000000")
	case k == Date:
		return len("31/12/2019 11:59:59 p. m.")
	case k == DBTimestampOffset:
		return len(t.Show(TimeValue(1, 0))) + len(" ")
	case k.IsTemporal():
		return len(t.Show(TimeValue(1, 0)))
	}
	return t.Length
}
