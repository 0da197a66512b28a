// Package terminal finds out what a screen can show, and keeps the user's data from steering it.
package terminal

import (
	"io"
	"os"

	"golang.org/x/term"
)

// Screen describes where output goes. The zero Screen is a file or a pipe.
type Screen struct {
	Width, Height int  // in cells, or 0
	Steerable     bool // whether it obeys escape sequences
	Colour        bool
}

// ScreenOf returns the Screen behind a writer.
func ScreenOf(w io.Writer) Screen {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return Screen{}
	}
	var s Screen
	s.Width, s.Height, _ = term.GetSize(int(file.Fd())) // 0 serves for a terminal without a size
	s.Steerable = os.Getenv("TERM") != "dumb" && enableEscapes(file)
	s.Colour = s.Steerable && os.Getenv("NO_COLOR") == ""
	return s
}

// Style is the parameters of an SGR escape sequence.
type Style string

// The styles. They use only the basic colours, which follow the terminal's theme.
const (
	Plain  Style = ""
	Bold   Style = "1"
	Faint  Style = "2"
	Red    Style = "31"
	Green  Style = "32"
	Yellow Style = "33"
	Cyan   Style = "36"
)

// Paint returns clean text in a style, if the screen has colour.
func (s Screen) Paint(style Style, text string) string {
	if !s.Colour || style == Plain || text == "" {
		return text
	}
	return "\x1b[" + string(style) + "m" + text + "\x1b[0m"
}
