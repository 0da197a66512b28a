package pkgxml

import (
	"encoding/xml"
	"fmt"
	"math"
	"strings"
)

// Rectangle is where the designer drew something, in pixels from the top left of the inside of its container.
type Rectangle struct{ X, Y, Width, Height float64 }

// Layout returns the rectangles that a package of 2012 or later has saved, by the path of each task and component.
// A layout that is missing or damaged gives fewer of them, as it does in the designer.
func Layout(content []byte) map[string]Rectangle {
	rectangles := map[string]Rectangle{}
	text, _ := toUTF8(content) // the package has been read before
	var saved struct {
		Layout string `xml:"DesignTimeProperties"`
	}
	if newDecoder(text).Decode(&saved) != nil {
		return rectangles
	}
	decoder := newDecoder([]byte(strings.TrimSpace(saved.Layout)))
	for {
		token, err := decoder.RawToken()
		if err != nil {
			return rectangles
		}
		start, isStart := token.(xml.StartElement)
		if !isStart || start.Name.Local != "NodeLayout" && start.Name.Local != "ContainerLayout" {
			continue
		}
		values := map[string]string{}
		for _, attribute := range start.Attr {
			values[attribute.Name.Local] = attribute.Value
		}
		var r Rectangle
		_, err = fmt.Sscanf(values["TopLeft"]+" "+values["Size"], "%g,%g %g,%g", &r.X, &r.Y, &r.Width, &r.Height)
		const largest = 1e6
		if err == nil && max(math.Abs(r.X), math.Abs(r.Y), r.Width, r.Height) < largest && min(r.Width, r.Height) > 0 {
			rectangles[values["Id"]] = r
		}
	}
}
