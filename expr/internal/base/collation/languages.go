package collation

// language is how the order of one language differs from the rules.
type language struct {
	tags string // the language tags that have it, or the starts of them
	// letters has sequences with commas between them. The first of each keeps its rank, and the others follow it.
	letters  string
	variants string // as in rules.go
	// backwards says that accents are compared from the right.
	backwards bool
	// vowelsAfter says that a Thai vowel counts after the consonant before which it is written.
	vowelsAfter bool
	// hanPage is the code page whose order Chinese characters take.
	hanPage int
	// hanAsHangul says that they are ordered by their Korean reading instead.
	hanAsHangul bool
}

const (
	samiLetters  = "a á, c č ǯ, d đ, g ǧ ǥ, k ǩ, n ŋ, o õ, s š, t ŧ, "
	samiVariants = "â=á+2 ğ=ǧ+2 ń=ŋ+2 ñ=ŋ+4"
	czechAccents = "\u0307=+2 \u0308=+3"
)

// languages is searched from the top.
var languages = [...]language{
	{tags: "arn", letters: "c ch, l ll, n ng ñ, t tr, u ü"},
	{tags: "az", letters: "c ç, e ə, g ğ, h x, k q, o ö, s ş, u ü"},
	{tags: "ba", letters: "г ғ, д ҙ, и й, к ҡ, с ҫ, х һ, э ә"},
	{tags: "bg ky mn ru tg uz-Cyrl", letters: "і й"},
	{tags: "br", letters: "c ch c'h"},
	{tags: "bs hr sr", letters: "c č ć, d dž đ, l lj, n nj, s š, z ž", variants: "\u030C=+2 \u0306=+3"},
	{tags: "cs", letters: "c č, h ch, r ř, s š, z ž", variants: czechAccents},
	{tags: "cy", letters: "c ch, d dd, f ff, g ng, l ll, p ph, r rh, t th"},
	{tags: "da kl nb nn no", letters: "z æ ø å", variants: "ä=æ+17 ö=ø+17 ő=ø+25 ű=y+25 ü=y+121 aa=å+1 ĸ=q^24"},
	{tags: "dsb hsb", letters: "c č, e ě, h ch, k ł, s š, t ć, z ž"},
	{tags: "es-ES_tradnl", letters: "c ch, l ll, n ñ"},
	{tags: "es quc", letters: "n ñ"},
	{tags: "et", letters: "s š z ž, v õ ä ö ü", variants: "w=v+1"},
	{tags: "fa", letters: "ا آ, ق ک, ں و, ۍ ی"},
	{tags: "fi sv", letters: "z å ä ö", variants: "ő=ö+25 ø=ö+28 ű=y+25 ü=y+121"},
	{tags: "fr oc wo", backwards: true},
	{tags: "fy", variants: "y=i+20"},
	{tags: "haw", letters: "a e i o u h k l m n p w"},
	{tags: "hu", letters: "c cs, d dz dzs, g gy, l ly, n ny, o ö, s sz, t ty, u ü, z zs", variants: "ő=ö+25 ű=ü+25"},
	{tags: "is", letters: "a á, d ð, e é, i í, o ó, u ú, y ý, z þ æ ö", variants: "ø=ö+28", backwards: true},
	{tags: "ja", variants: `\=¥`, hanPage: 932},
	{tags: "kk", letters: "а ә, г ғ, е ё, и й, у ұ, х һ, ы і"},
	{tags: "ko", variants: `\=₩`, hanAsHangul: true},
	{tags: "lt", letters: "c č, s š, z ž", variants: "ė=e+81 y=i+242"},
	{tags: "lv", letters: "a ā, c č, e ē, g ģ, i y ī, k ķ, l ļ, n ņ, o ō, r ŗ, s š, u ū, z ž"},
	{tags: "mi", letters: "n ng, w wh"},
	{tags: "mk", letters: "ђ ѓ, ћ ќ"},
	{tags: "mt", letters: "b ċ, f ġ, g għ, h ħ, y ż"},
	{tags: "pl", letters: "a ą, c ć, e ę, l ł, n ń, o ó, s ś, z ź ż"},
	{tags: "prs ps", letters: "ا آ, ق ک, و ه"},
	{tags: "rm", letters: "z à è ì ò ù á é í ó ú â ê î ô û ä ö ü"},
	{tags: "ro", letters: "a ă â, i î, s ş, t ţ", variants: "ș=ş ț=ţ"},
	{tags: "sah", letters: "е ё, і й, с һ"},
	{tags: "se-NO sma-NO smj-NO", letters: samiLetters + "z ž æ ä ø ö å", variants: samiVariants},
	{tags: "se sma smj smn sms", letters: samiLetters + "z ž æ ø å ä ö", variants: samiVariants},
	{tags: "sk", letters: "a ä, c č, h ch, o ô, r ř, s š, z ž", variants: czechAccents},
	{tags: "sl", letters: "c č ć, d đ, s š ś, z ž ź"},
	{tags: "sq", letters: "c ç, d dh, e ë, g gj, l ll, n nj, r rr, s sh, t th, x xh, z zh"},
	{tags: "th", vowelsAfter: true},
	{tags: "tk", letters: "e ä, j ž, n ň, o ö, s ş, u ü, y ý"},
	{tags: "tr", letters: "c ç, g ğ, o ö, s ş, u ü"},
	{tags: "tt", letters: "а ә, і й, н ң, т ү, х һ"},
	{tags: "tzm-Latn", letters: "c č, g ǧ"},
	{tags: "ug", letters: "c ch, e é, g gh, o ö, s sh", backwards: true},
	{tags: "uk", letters: "і ї й, щ ь"},
	{tags: "ur", letters: "ا آ, ه ة ء"},
	{
		tags: "vi", letters: "a ă â, c ch, d đ, e ê, g gi, k kh, n ng nh, o ô ơ, p ph, q qu, t th tr, u ư",
		variants: "\u0300=+3 \u0309=+4 \u0303=+5 \u0301=+6 \u0323=+7",
	},
	{tags: "zh-Hant zh-HK zh-MO zh-TW", hanPage: 950},
	{tags: "zh", hanPage: 936},
	{}, // every other
}
