package graph

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

// A Place is a point of a map or drawing, in the file's own units. X grows to
// the east or right, and Y to the north or top.
type Place struct{ X, Y float64 }

// placeAt returns nil unless both texts are finite numbers.
func placeAt(x, y string) *Place {
	var point [2]float64
	for i, text := range [...]string{x, y} {
		value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
			return nil
		}
		point[i] = value
	}
	return &Place{point[0], point[1]}
}

// placeOf finds a place among a node's attributes, on a map or else in a drawing.
func placeOf(values map[string]string, upwards bool) *Place {
	if at := placeAt(cmp.Or(values["longitude"], values["lon"], values["lng"]), cmp.Or(values["latitude"], values["lat"])); at != nil {
		return at
	}
	at := placeAt(values["x"], values["y"])
	if at != nil && !upwards {
		at.Y = 0 - at.Y // not -at.Y, which has a negative zero
	}
	return at
}

func (b *Builder) place(n Node, at *Place) {
	if at == nil {
		return
	}
	if b.places == nil {
		b.places = map[Node]Place{}
	}
	b.places[n] = *at
}
