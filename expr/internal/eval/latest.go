package eval

// Latest returns the last error of the row. It differs from Failure if the row went on after a truncation.
func (f *Frame) Latest() Failure { return f.latest }

// ToUpper is UPPER for one unit.
func ToUpper(r rune) rune { return toUpper(r) }

// ToLower is LOWER for one unit.
func ToLower(r rune) rune { return toLower(r) }
