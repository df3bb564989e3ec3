package triangulator

import (
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/queries/locator"
)

// Fields are values to interpolate.
type Fields struct {
	Values []float64 // a row of Count for each point
	Count  int
	Fill   float64 // the result outside the mesh
}

// Interpolate writes a row of the fields for each query. A vertex of weight 0 plays no part, even if
// its value is NaN, and a result never leaves the range of the values that do.
func (m Inquiry) Interpolate(in Queries, fields Fields, results []float64) error {
	return m.ask(in, fields.check(len(m.Points), len(in.Points), results), func(w *weigher, from, to int) {
		places, count := in.Points[from:to], fields.Count
		found, rows := w.find(places), results[from*count:to*count]
		if m.Method == Nearest {
			fields.pick(found, rows)
			return
		}
		for i, t := range found {
			if row := rows[i*count:][:count]; t != locator.None && w.Method == Linear {
				fields.blendThree(&w.Triangles[t], &w.weights[i], row)
			} else {
				vertices, weights := w.list(i, places[i])
				fields.blend(vertices, weights, row)
			}
		}
	})
}

func (f *Fields) check(points, queries int, results []float64) error {
	if f.Count < 0 || f.Count > math.MaxInt/max(points, queries, 1) || len(f.Values) != points*f.Count {
		return core.Errorf(core.ErrInvalid, "%d values are not %d fields over %d points", len(f.Values), f.Count, points)
	}
	return checkRoom("results", len(results), queries*f.Count)
}

// pick writes the row of each point, or the fill for none.
func (f *Fields) pick(points []int32, rows []float64) {
	values, count := f.Values, f.Count
	for j := range count {
		for i, v := range points {
			value := f.Fill
			if v != locator.None {
				value = values[int(v)*count+j]
			}
			rows[i*count+j] = value
		}
	}
}

// blend writes the weighted sum of some points' rows, or the fill if there are none.
func (f *Fields) blend(vertices []int32, weights []float64, row []float64) {
	values, weights := f.Values, weights[:len(vertices)]
	for j := range row {
		if len(vertices) == 0 {
			row[j] = f.Fill
			continue
		}
		sum, low, high := math.Copysign(0, -1), int64(math.MaxInt64), int64(math.MinInt64) // −0 adds nothing even to a zero
		for k, v := range vertices {
			if value := values[int(v)*len(row)+j]; weights[k] != 0 {
				key := ordered(int64(math.Float64bits(value)))
				sum, low, high = sum+float64(weights[k]*value), min(low, key), max(high, key)
			}
		}
		// Rounding may have taken the sum out of range. A NaN stays.
		if least := math.Float64frombits(uint64(ordered(low))); sum < least {
			sum = least
		} else if most := math.Float64frombits(uint64(ordered(high))); sum > most {
			sum = most
		}
		row[j] = sum
	}
}

// ordered maps the bits of doubles to integers in their order, which are quicker to compare, and back.
func ordered(bits int64) int64 { return bits ^ int64(uint64(bits>>63)>>1) }

// blendThree is blend for a triangle. As a rule no weight is 0, and the sum has values on both sides.
func (f *Fields) blendThree(vertices *[3]int32, weights *[3]float64, row []float64) {
	values, atA, atB, atC := f.Values, int(vertices[0])*len(row), int(vertices[1])*len(row), int(vertices[2])*len(row)
	wa, wb, wc := weights[0], weights[1], weights[2]
	usual := wa*wb*wc != 0
	for j := 0; j < len(row) && usual; j++ {
		a, b, c := values[atA+j], values[atB+j], values[atC+j]
		sum := float64(wa*a) + float64(wb*b) + float64(wc*c)
		side := math.Float64bits(sum - a)
		row[j], usual = sum, int64((side^math.Float64bits(sum-b))|(side^math.Float64bits(sum-c))) < 0
	}
	if !usual {
		f.blend(vertices[:], weights[:], row)
	}
}
