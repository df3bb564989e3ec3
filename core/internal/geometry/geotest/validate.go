// Package geotest supports the geometric tests: one exact validator, and the inputs that they
// share. Its arithmetic is independent of package predicate.
package geotest

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"selfimprove/core/internal/kernel"
)

// A Point is a position in the plane.
type Point = kernel.Point

// Exact holds points as integers in a common unit.
type Exact struct {
	points [][2]big.Int
	t      [10]big.Int // temporaries
}

// NewExact converts points. It takes NaN for zero.
func NewExact(points ...Point) *Exact {
	unit := math.MaxInt
	for _, p := range points {
		for _, x := range []float64{p.X, p.Y} {
			if _, exponent := math.Frexp(x); x != 0 && x == x {
				unit = min(unit, exponent)
			}
		}
	}
	e := &Exact{points: make([][2]big.Int, len(points))}
	for i, p := range points {
		for k, x := range []float64{p.X, p.Y} {
			if fraction, exponent := math.Frexp(x); x != 0 && x == x {
				e.points[i][k].Lsh(big.NewInt(int64(fraction*(1<<53))), uint(exponent-unit))
			}
		}
	}
	return e
}

// offset returns the vector from the origin to point i, in pair number slot of the temporaries.
func (e *Exact) offset(slot int, i, origin int32) [2]*big.Int {
	p, o := &e.points[i], &e.points[origin]
	return [2]*big.Int{e.t[2*slot].Sub(&p[0], &o[0]), e.t[2*slot+1].Sub(&p[1], &o[1])}
}

func (e *Exact) cross(u, v [2]*big.Int) *big.Int {
	return e.t[6].Sub(e.t[6].Mul(u[0], v[1]), e.t[7].Mul(u[1], v[0]))
}

func (e *Exact) square(u [2]*big.Int) *big.Int {
	return e.t[8].Add(e.t[8].Mul(u[0], u[0]), e.t[7].Mul(u[1], u[1]))
}

// Orient returns 1 if points a, b, c turn left, -1 if they turn right, and 0 on a line.
func (e *Exact) Orient(a, b, c int32) int {
	return e.cross(e.offset(0, b, a), e.offset(1, c, a)).Sign()
}

// InCircle returns the sign of the determinant that is positive if a, b, c turn left around d.
func (e *Exact) InCircle(a, b, c, d int32) int {
	v := [][2]*big.Int{e.offset(0, a, d), e.offset(1, b, d), e.offset(2, c, d)}
	sum := e.t[9].SetInt64(0)
	for i := range v {
		sum.Add(sum, e.t[7].Mul(e.square(v[i]), e.cross(v[(i+1)%3], v[(i+2)%3])))
	}
	return sum.Sign()
}

// Closer tells whether p is strictly closer to a than to b.
func (e *Exact) Closer(p, a, b int32) bool {
	return e.t[9].Set(e.square(e.offset(0, a, p))).Cmp(e.square(e.offset(1, b, p))) < 0
}

func compare(p, q Point) int { return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y)) }

// Validate returns an error unless the triangles are the one right answer for the points: they
// turn left, tile the convex hull, use the first of each distinct point, have empty circles,
// and split four points of a circle by the diagonal that avoids the lexicographically last.
func Validate(points []Point, triangles [][3]int32) error {
	exact := NewExact(points...)
	var distinct []int32
	seen := map[Point]bool{}
	for i, p := range points {
		if p == p && !seen[p] {
			seen[p], distinct = true, append(distinct, int32(i))
		}
	}
	if len(triangles) == 0 {
		for i := 2; i < len(distinct); i++ {
			if exact.Orient(distinct[0], distinct[1], distinct[i]) != 0 {
				return errors.New("no triangles, though the points are not on a line")
			}
		}
		return nil
	}

	apexes := make(map[[2]int32]int32, 3*len(triangles))
	var used []int32
	for _, t := range triangles {
		if exact.Orient(t[0], t[1], t[2]) <= 0 {
			return fmt.Errorf("triangle %v does not turn left", t)
		}
		for k := range t {
			apexes[[2]int32{t[k], t[(k+1)%3]}] = t[(k+2)%3]
		}
		used = append(used, t[:]...)
	}
	if len(apexes) != 3*len(triangles) {
		return errors.New("two triangles are on the same side of an edge")
	}
	slices.Sort(used)
	if !slices.Equal(slices.Compact(used), distinct) {
		return errors.New("the vertices are not the first of each distinct point")
	}

	byPosition := func(i, j int32) int { return compare(points[i], points[j]) }
	boundary := map[int32]int32{}
	for edge, c := range apexes {
		a, b := edge[0], edge[1]
		d, shared := apexes[[2]int32{b, a}]
		if !shared {
			if _, twice := boundary[a]; twice {
				return fmt.Errorf("the boundary passes twice through %d", a)
			}
			boundary[a] = b
		} else if a < b {
			last := slices.MaxFunc([]int32{a, b, c, d}, byPosition)
			if sign := exact.InCircle(a, b, c, d); sign > 0 || sign == 0 && (last == a || last == b) {
				return fmt.Errorf("edge %v between %d and %d is not Delaunay (sign %d)", edge, c, d, sign)
			}
		}
	}
	// Triangles that turn left cover each position as often as their boundary winds around it.
	// A boundary that never turns right, and reverses its lexicographic direction twice, winds once.
	reversals := 0
	for a, b := range boundary {
		c := boundary[b]
		if exact.Orient(a, b, c) < 0 {
			return fmt.Errorf("the hull has a dent at %d", b)
		}
		if byPosition(a, b) != byPosition(b, c) {
			reversals++
		}
	}
	if reversals != 2 || len(triangles) != 2*len(distinct)-2-len(boundary) {
		return errors.New("the triangles do not cover the hull exactly once")
	}
	return nil
}

// Canonical returns the triangles in a form in which equal sets are equal slices.
func Canonical(triangles [][3]int32) [][3]int32 {
	sorted := make([][3]int32, len(triangles))
	for i, t := range triangles {
		k := slices.Index(t[:], slices.Min(t[:]))
		sorted[i] = [3]int32{t[k], t[(k+1)%3], t[(k+2)%3]}
	}
	slices.SortFunc(sorted, func(s, t [3]int32) int { return slices.Compare(s[:], t[:]) })
	return sorted
}
