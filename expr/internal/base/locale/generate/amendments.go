package main

// This file has what the sources lack.

var moreTags = map[int]string{
	1085: "yi-001", 1112: "mni-IN", 1113: "sd-Deva-IN", 1126: "bin-NG", 1127: "ff-Latn-NG", 1137: "kr-Latn-NG", 1142: "la-VA",
	2051: "ca-ES-valencia", 2144: "ks-Deva-IN", 7180: "fr-029", 14345: "en-ID",
}

var sameFormats = map[string]string{"es-ES_tradnl": "es-ES"}

// otherCalendars are the locales whose dates are not Gregorian.
var otherCalendars = []string{"ar", "ar-SA", "fa", "fa-IR", "prs", "prs-AF", "ps", "ps-AF", "th", "th-TH"}

// currencySpellings has every accepted form of some signs, longest first.
var currencySpellings = map[string]string{"CHF": "CHF|Fr.", "kr.": "kr.|kr", "₽": "₽|руб.|р.", "₺": "₺|TL", "¥": "¥|￥", "₩": "₩|￦"}

// moreMonths has the forms that the months take after a day, and some other spellings. A hyphen stands for none.
var moreMonths = map[string]string{
	"be": "студзеня лютага сакавіка красавіка мая чэрвеня ліпеня жніўня верасня кастрычніка лістапада снежня",
	"cs": "ledna února března dubna května června července srpna - října listopadu prosince",
	"de": "januar - mrz - - - - - - - - -",
	"el": "ιανουαρίου φεβρουαρίου μαρτίου απριλίου μαΐου ιουνίου ιουλίου αυγούστου σεπτεμβρίου οκτωβρίου νοεμβρίου δεκεμβρίου",
	"fi": "tammikuuta helmikuuta maaliskuuta huhtikuuta toukokuuta kesäkuuta heinäkuuta elokuuta syyskuuta lokakuuta marraskuuta joulukuuta",
	"hr": "siječnja veljače ožujka travnja svibnja lipnja srpnja kolovoza rujna listopada studenoga prosinca",
	"lt": "sausio vasario kovo balandžio gegužės birželio liepos rugpjūčio rugsėjo spalio lapkričio gruodžio",
	"pl": "stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia",
	"ru": "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
	"sk": "januára februára marca apríla mája júna júla augusta septembra októbra novembra decembra",
	"tr": "- - - - mayis - - - - - kasim aralik", // as their capitals are lowered elsewhere
	"uk": "січня лютого березня квітня травня червня липня серпня вересня жовтня листопада грудня",
}
