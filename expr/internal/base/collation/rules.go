package collation

// This file describes the order that Windows has where a language asks for no other.
// What it does not list follows from Unicode's properties; see derive.go.

// alphabets lists each even group in order.
var alphabets = [...]string{
	tieBreakers: "\x01\x02\x03\x04\x05\x06\x07\x08\x0E\x0F\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1A\x1B\x1C\x1D\x1E\x1F\x7F" +
		"'-−‐‑‧⁃‒–—―〜",
	punctuation: " \u00A0\t\n\v\f\r\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u200B\u2028\u2029" +
		"!\"#$%&()*,、.。/:;?@[\\]^_`{|}~¡¦¨¯´¸¿ˇ˙˚˛˜˝،؛؟‖‗‘’‚‛“”„‟′‹›‽‾〈〉¢《£¤》¥₱「」₣₤『』₦₧₨【₩】₮〔€₡〕₲₴₵₪₫฿₹₺",
	mathematics: "+⁄∕∗∘∙∓<=>±«»×÷",
	signs:       "§©¬®°µ¶·・‥…†‡•‣‰※",
	digits:      "0⅛⅙⅕¼⅓⅜⅖½⅗⅝⅔¾⅘⅚⅞123456789",
	latin:       "abcdɖeɛȝfghijklmn№ŋopqrs℠ſt℡™ŧuvwxyzʒʔ",
	greek:       "αβγδεζηθικλμνξοπρστυφχψω",
	cyrillic:    "абвгґҕдђеҽәєжҗзѕиіјкқлљмнңҥһӈњоөӏпрстҭћуүұфхҳцчӌџшщъыьэюяӆӊӎӕӡ",
	kana:        syllables,
	hebrew:      "אבגדהוװױזחטיײךלםןסעףץקרשת",
	arabic:      "ءٱابٻپةتٺټٹثجځچڅڇحخدڈذرڑزژږسشښصضطظعغفقكڭکڪگلمںڻڽهوۆۅۇۈۉۋېۍىيە",
}

// syllables has five places for each consonant, one for each vowel.
const syllables = "あいうえお" + "かきくけこ" + "さしすせそ" + "たちつてと" + "なにぬねの" + "はひふへほ" + "まみむめも" +
	"や\U0001B006ゆ\U0001B001よ" + "らりるれろ" + "わゐ\U0001B11Fゑを" + "ん"

// A variant is written x=letters+accent^form: x counts as those letters, with that much added to the last.
// Without letters, x is a mark. The accents of several marks add up, so their sizes matter and not only their order.
const variants = "" +
	"\u0301=+12 \u0300=+13 \u0307=+14 \u0302=+16 \u0308=+17 \u030C=+18 \u0306=+19 \u0304=+21 \u0303=+23 \u030A=+24 " +
	"\u0328=+25 \u0327=+26 \u030B=+27 \u0335=+28 \u0336=+28 \u0337=+29 \u0338=+30 \u0305=+62 \u0309=+63 \u030F=+66 " +
	"\u0311=+68 \u0313=+70 \u0314=+71 \u031B=+78 \u0323=+86 \u0324=+87 \u0325=+88 \u0326=+89 \u032D=+94 \u032E=+95 " +
	"\u0330=+97 \u0331=+98 \u0342=+141 \u0345=+144 ʹ=+12 ʺ=+25 ʻ=+69 ʼ=+70 ʽ=+71 ʾ=+119 ʿ=+120 " +
	"\u3099=+1 \u309A=+2 ゛=+1 ゜=+2 \u0655=+212 \u0654=+213 \u0653=+215 " +
	"\u0E48=+3 \u0E49=+4 \u0E4A=+5 \u0E4B=+6 \u0E4D=+7 \u0E47=+8 \u0E4C=+9 " +
	"æ=ae œ=oe ß=ss þ=th ĳ=ij ª=a+1^12 º=o+1^12 ı=i+2 ȷ=j+2 ĸ=k+2 ŀ=l+15 ŉ=n+70 ℓ=l+2 ℃=c+3^16 ℉=f+2^16 " +
	"ƀ=b+28 đ=d+28 ǥ=g+28 ħ=h+28 ɨ=i+28 ƚ=l+28 ʉ=u+28 ƶ=z+28 ł=l+29 ɵ=o+30 ø=o+31 ð=d+102 ǝ=e+123 ə=e+124 " +
	"ɓ=b+65 ƈ=c+65 ɗ=d+65 ƒ=f+65 ɠ=g+65 ƙ=k+65 ɲ=n+65 ƥ=p+65 ƭ=t+65 ƴ=y+65 ȥ=z+65 ɑ=a+122 ɔ=c+120 ɣ=g+121 ʃ=s+122 ʋ=v+121 " +
	"ς=σ^8 ғ=г+24 ҙ=з+24 ҫ=с+24 ҡ=к+8 ҝ=к+7 ҷ=ч+5 ҹ=ч+7 כ=ך^16 מ=ם^16 נ=ן^16 פ=ף^16 צ=ץ^16 " +
	"ن=ں+18 ہ=ه+16 ھ=ه+23 ے=ي+23 ی=ي+78 ˆ=^ ˘=ˇ+1 ″=′+18"
