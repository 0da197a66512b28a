package sniff

// A dialect's score is the product of how even its rows are, how neat its cells, and how likely its delimiter is.
// A clean CSV scores near 1, and plain lines of text as one column near 0.4. Only the order of scores matters.

// The neatness of a cell rewards a split that leaves no trace of another delimiter in it.
const (
	neatValue      = 1.0  // it is a number, a date, empty or in qualifiers, so nothing is left to explain
	neatText       = 0.9  // it is text with no mark that could be a delimiter
	neatProse      = 0.7  // its commas and semicolons have a space after them
	neatBareComma  = 0.45 // it has a caret, or a comma with no space after it
	neatUnbalanced = 0.35 // it has half a pair of quotes or brackets, so it was cut
	neatBareMark   = 0.3  // it has a bar, a bare semicolon or half an HTML entity
	neatControl    = 0.15 // it has a tab or a control character, which text hardly ever has
	// longCell is the length up to which a longer cell weighs more, so that many scraps cannot outvote it.
	longCell = 15
)

// The likelihood of a delimiter rewards one that seldom falls into columns by chance.
const (
	likelyTab       = 1.15 // wins over the commas of prose
	likelySemicolon = 1.05 // wins over decimal commas
	likelyComma     = 1.0  // and the bar
	likelyRare      = 0.85 // and a weak one for which qualifiers vouch
	likelyWeak      = 0.6  // a colon, say, which text is full of
	weakValueBonus  = 0.2  // is added to that if all the cells are values
	likelySpace     = 0.42 // a space in a small or ragged table, which is just below lines of text
	spaceValueBonus = 0.45 // is added to that if all the cells are values
	likelySurname   = 0.5  // is a factor for one column of the kind "Smith, Ann"
	// narrowPenalty is what a table of two columns loses. Each further column makes chance less likely.
	narrowPenalty = 0.2
)

// The fit of a row rewards the usual width, for which it is 1.
const (
	fitRagged     = 0.6  // another width, as real files have now and then
	fitRaggedWeak = 0.15 // the same under a weak delimiter, whose only evidence is evenness
	fitUnsplit    = 0.35 // no delimiter at all, although the first row has one
	fitBroken     = 0.5  // is a factor for a broken qualifier
	fitOddFirst   = 0.85 // is a factor for all the rows if the first has another width, as that should be the header
	titleWeight   = 0.2  // is how much a row above the table counts
	fewTitles     = 5    // is how many of those count in full, since a long preamble says little more than a short one
)

// The score of no delimiter rewards a list of values, and lets plain text beat only a poor split.
const (
	oneColumnText       = 0.45
	oneColumnValueBonus = 0.3 // is added if all the cells are values
	oneColumnSplittable = 0.3 // is in place of both if the first line has a common delimiter
)

// These weigh whole dialects.
const (
	unclosedFactor   = 0.5  // punishes a quote that never closes, which hides the rows after it
	quotelessFactor  = 0.8  // is the share of its score without quotes that a delimiter keeps in any case
	rareQuoteFactor  = 0.97 // makes ' and ~ beat " only by a margin
	manyQualified    = 0.5  // is the qualified cells to a row above which they are no accident
	clearlyUneven    = 0.9  // is the evenness below which the best dialect yields to a regular one
	regularShare     = 0.6  // is the share of the best score that the regular one then needs
	rivalShare       = 0.75 // is the share of the best score from which a second regular dialect raises a question
	closeShare       = 0.9  // is the share from which any second dialect is worth a warning
	nearlyEven       = 0.95 // is the evenness that a terminator must bring
	compoundPercents = 98   // is how many in 100 of a mark must lie in a longer delimiter, for that to be tried instead
)
