package interpolate

import (
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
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
func (m Mesh) Interpolate(in Queries, fields Fields, results []float64) error {
	return m.ask(in, &fields, fields.check(len(m.Points), len(in.Points), results), func(w *weigher, from, to int) {
		queries, count := in.Points[from:to], fields.Count
		found, rows := w.find(queries), results[from*count:to*count]
		switch m.Method {
		case Linear:
			fields.blendThrees(w.corners(found), w.weights[:], rows)
		case Nearest:
			fields.pick(found, rows)
		case Natural:
			for i, q := range queries {
				vertices, weights := w.list(i, q)
				fields.blend(vertices, weights, rows[i*count:][:count])
			}
		}
	})
}

// CheckFields returns an error unless the fields have a row for each of that many points.
func CheckFields(f Fields, points int) error { return f.check(points, 0, nil) }

func (f *Fields) check(points, queries int, results []float64) error {
	if f.Count < 0 || f.Count > math.MaxInt/max(points, queries, 1) || len(f.Values) != points*f.Count {
		return core.Errorf(core.ErrInvalid, "%d values are not %d fields over %d points", len(f.Values), f.Count, points)
	}
	return guard.Capacity("results", len(results), queries*f.Count)
}

// Gather returns a copy of the fields that has the row of each of these points.
func Gather(f Fields, points []int32) Fields {
	rows := mem.Make[float64](len(points) * f.Count)
	f.pick(points, rows)
	f.Values = rows
	return f
}

// pick writes the row of each point, or the fill for none.
func (f *Fields) pick(points []int32, rows []float64) {
	values, count := f.Values, f.Count
	for i, v := range points {
		for j := range count {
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
		var terms [4]float64
		count := 0
		for k, v := range vertices {
			if value := values[int(v)*len(row)+j]; weights[k] != 0 {
				key, term := ordered(int64(math.Float64bits(value))), float64(weights[k]*value)
				sum, low, high = sum+term, min(low, key), max(high, key)
				terms[count&3] = term
				count++
			}
		}
		if count == 3 {
			sum = sumOfThree(terms[0], terms[1], terms[2])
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

// sumOfThree gives the same bits in any order of the terms, and so whichever corner a triangle starts at.
// It takes the median of the three ways to round the sum.
func sumOfThree(a, b, c float64) float64 {
	x, y, z := math.Float64bits(a+b+c), math.Float64bits(b+c+a), math.Float64bits(c+a+b)
	return math.Float64frombits(max(min(x, y), min(max(x, y), z)))
}

// ordered maps the bits of doubles to integers in their order, which are quicker to compare, and back.
func ordered(bits int64) int64 { return bits ^ int64(uint64(bits>>63)>>1) }

// blendThrees blends the corners of triangles, where -1 stands for none. As a rule no weight is 0, and a sum has values on
// both sides of it.
func (f *Fields) blendThrees(vertices [][3]int32, weights [][3]float64, rows []float64) {
	values, count := f.Values, f.Count
	weights = weights[:len(vertices)]
queries:
	for i := range vertices {
		v, w, at := &vertices[i], &weights[i], i*count
		if v[0] < 0 {
			f.blend(nil, nil, rows[at:at+count])
			continue
		}
		for j := range count {
			a, b, c := values[int(v[0])*count+j], values[int(v[1])*count+j], values[int(v[2])*count+j]
			sum := sumOfThree(float64(w[0]*a), float64(w[1]*b), float64(w[2]*c))
			side := math.Float64bits(sum - a)
			if int64((side^math.Float64bits(sum-b))|(side^math.Float64bits(sum-c))) >= 0 || w[0]*w[1]*w[2] == 0 {
				f.blend(v[:], w[:], rows[at:at+count])
				continue queries
			}
			rows[at+j] = sum
		}
	}
}
