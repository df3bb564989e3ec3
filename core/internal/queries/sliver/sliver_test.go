package sliver

import "testing"

func TestOnlyAFlatTriangleWithAClearApexSkips(t *testing.T) {
	const ulp = 0x1p-52
	gauge := NewGauge(Point{}, Point{X: 2, Y: 2}, Point{})
	for _, c := range []struct {
		name        string
		apex        Point
		flat, skips bool
	}{
		{"a sliver", Point{X: 1.5, Y: 1 + ulp}, true, true},
		{"a needle between near-duplicates", Point{X: 1 + ulp, Y: 1 + ulp}, true, false},
		{"a thin triangle", Point{X: 1.5, Y: 1 + 1e-12}, false, false},
	} {
		a, b := Point{X: 1, Y: 1}, Point{X: 2, Y: 1}
		flat, isFlat := gauge.Flat(a, b, c.apex)
		if isFlat != c.flat || gauge.Skips(a, b, c.apex) != c.skips || flat.Apex != 2 || flat.Axis != xAxis {
			t.Errorf("%s: got %+v, and flat is %v", c.name, flat, isFlat)
		}
	}
}

func TestAnErrorOfThePointsMakesThinTrianglesFlat(t *testing.T) {
	gauge := NewGauge(Point{}, Point{X: 2, Y: 2}, Point{X: 1e-12, Y: 1e-12})
	if !gauge.Skips(Point{X: 1, Y: 1}, Point{X: 2, Y: 1}, Point{X: 1.5, Y: 1 + 1e-12}) {
		t.Error("the triangle is not a sliver")
	}
}

func TestAShareIsClampedAndDoesNotOverflow(t *testing.T) {
	for _, c := range [][4]float64{{1, 5, 2, 0.25}, {5, 1, 2, 0.75}, {1, 5, 0, 0}, {1, 5, 9, 1}, {-0x1p1023, 0x1p1023, 0x1p1022, 0.75}} {
		a, b, q := Point{Y: c[0]}, Point{Y: c[1]}, Point{Y: c[2]}
		if got := Through(a, b).Share(a, b, q); got != c[3] {
			t.Errorf("%g is %g of the way from %g to %g, want %g", c[2], got, c[0], c[1], c[3])
		}
	}
}
