package torus

import (
	"math"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/predicate"
)

// The sides and tilts are exact in binary, so these boxes are on their grids.
var periods = []Period{{LX: 8, LY: 8}, {LX: 8, LY: 6, Tilt: 2.5}, {LX: 7, LY: 9, Tilt: -40.25}, {LX: 64, LY: 0.5, Tilt: 3}, {LX: 0.5, LY: 64}}

// inCellUnits returns the coordinates of a vector in the basis of the box.
func inCellUnits(period Period, x, y float64) (columns, rows float64) {
	return (x - y/period.LY*period.Tilt) / period.LX, y / period.LY
}

func areImages(period Period, p, q Point) bool {
	columns, rows := inCellUnits(period, p.X-q.X, p.Y-q.Y)
	return math.Abs(math.Remainder(columns, 1)) < 1e-8 && math.Abs(math.Remainder(rows, 1)) < 1e-8
}

func scattered(n int) []Point { return geotest.Jittered(geotest.Random(1), make([]Point, n), 100) }

func TestABoxIsRoundedToItsGridOnce(t *testing.T) {
	for _, given := range []Period{{LX: 0.1, LY: 0.3, Tilt: 0.07}, {LX: 1 + 0x1p-52, LY: 0.9}, {LX: 1e100, LY: 1e95}, {LX: 1e-100, LY: 3e-100}} {
		box := NewBox(given)
		moved := max(math.Abs(box.LX-given.LX), math.Abs(box.LY-given.LY), math.Abs(box.Tilt-given.Tilt))
		if moved > 0x1p-46*max(given.LX, given.LY) {
			t.Errorf("%v became %v", given, box.Period)
		}
		if again := NewBox(box.Period); again.Period != box.Period || again.rounder != box.rounder {
			t.Errorf("%v became %v, and then %v", given, box.Period, again.Period)
		}
	}
}

func TestWrapMovesPointsIntoTheBoxByWholeVectors(t *testing.T) {
	points := append(scattered(200), Point{}, Point{X: 8, Y: 8}, Point{X: -1e-300, Y: -1e-300})
	for _, period := range periods {
		box, wrapped, again := NewBox(period), make([]Point, len(points)), make([]Point, len(points))
		if present := box.Wrap(wrapped, points); present != len(points) {
			t.Errorf("%v: %d points are present", period, present)
		}
		for i, p := range wrapped {
			columns, rows := inCellUnits(period, p.X, p.Y)
			if columns < -1e-9 || columns > 1+1e-9 || rows < 0 || rows >= 1 || !areImages(period, p, points[i]) {
				t.Errorf("%v: %v was wrapped to %v", period, points[i], p)
			}
		}
		box.Wrap(again, wrapped)
		if !slices.Equal(again, wrapped) {
			t.Errorf("%v: wrapped points moved again", period)
		}
	}
}

func TestWrapIsExactForFarPointsAndSkipsAbsentOnes(t *testing.T) {
	box, wrapped := NewBox(Period{LX: 3, LY: 5, Tilt: 1}), make([]Point, 3)
	// 2¹⁰⁰ is 1 modulo both 3 and 5, and the number of whole rows in it is a multiple of 3.
	present := box.Wrap(wrapped, []Point{{X: 0x1p100, Y: 2}, {X: 2, Y: 0x1p100}, {X: math.NaN(), Y: 1}})
	if present != 2 || wrapped[0] != (Point{X: 1, Y: 2}) || wrapped[1] != (Point{X: 2, Y: 1}) || !predicate.Absent(wrapped[2]) {
		t.Errorf("got %v, of which %d are present", wrapped, present)
	}
}

func TestImageOfUndoesShift(t *testing.T) {
	if got := (Period{LX: 8, LY: 6, Tilt: 2.5}).Shift(Image{2, -1}); got != (Point{X: 13.5, Y: -6}) {
		t.Errorf("the shift is %v", got)
	}
	for _, period := range periods {
		for _, image := range []Image{{}, {1, 0}, {0, -1}, {-7, 3}, {1000, -999}} {
			shift := period.Shift(image)
			if columns, rows := period.ImageOf(shift.X, shift.Y); (Image{columns, rows}) != image {
				t.Errorf("%v: image %v came back as %d, %d", period, image, columns, rows)
			}
		}
	}
}

func TestFoldMovesPointsIntoTheFundamentalDomain(t *testing.T) {
	points := append([]Point{{X: math.Inf(1)}, geotest.Absent}, scattered(200)...)
	for _, period := range periods {
		box, folded := NewBox(period), make([]Point, len(points))
		box.Fold(folded, points)
		if !predicate.Absent(folded[0]) || !predicate.Absent(folded[1]) {
			t.Errorf("%v: points that are not finite became %v", period, folded[:2])
		}
		for i, p := range folded[2:] {
			inside := max(math.Abs(dot(p, box.perLong)), math.Abs(dot(p, box.perHigh))) <= 0.5+slack
			if !inside || !areImages(period, p, points[2+i]) {
				t.Errorf("%v: %v was folded to %v", period, points[2+i], p)
			}
		}
	}
}

func TestFollowFindsTheMedianStepAcrossTheSeam(t *testing.T) {
	box := NewBox(Period{LX: 8, LY: 8})
	if got := box.Follow([]float64{3.75, -4.25, 11.75, -3.75, 1}, []float64{1, 1, -7, 9, 3}); got != (Point{X: 3.75, Y: 1}) {
		t.Errorf("got %v", got)
	}
	if got := box.Follow(nil, nil); got != (Point{}) {
		t.Errorf("without steps, got %v", got)
	}
}
