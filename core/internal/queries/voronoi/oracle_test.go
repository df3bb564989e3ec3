package voronoi

import (
	"math"
	"math/big"
	"slices"

	"selfimprove/core/internal/queries/region"
)

// The oracle works in rationals, knows no mesh, and clips the region by each bisector in turn.

type exactPoint struct{ x, y *big.Rat }

func rat(x float64) *big.Rat                    { return new(big.Rat).SetFloat64(x) }
func at(p Point) exactPoint                     { return exactPoint{rat(p.X), rat(p.Y)} }
func plus(a, b *big.Rat) *big.Rat               { return new(big.Rat).Add(a, b) }
func minus(a, b *big.Rat) *big.Rat              { return new(big.Rat).Sub(a, b) }
func times(a, b *big.Rat) *big.Rat              { return new(big.Rat).Mul(a, b) }
func over(a, b *big.Rat) *big.Rat               { return new(big.Rat).Quo(a, b) }
func (p exactPoint) to(q exactPoint) exactPoint { return exactPoint{minus(q.x, p.x), minus(q.y, p.y)} }
func (p exactPoint) dot(q exactPoint) *big.Rat  { return plus(times(p.x, q.x), times(p.y, q.y)) }
func (p exactPoint) det(q exactPoint) *big.Rat  { return minus(times(p.x, q.y), times(p.y, q.x)) }
func float(r *big.Rat) (x float64)              { x, _ = r.Float64(); return x }
func (p exactPoint) length() float64            { return math.Hypot(float(p.x), float(p.y)) }
func (p exactPoint) by(t *big.Rat) exactPoint   { return exactPoint{times(p.x, t), times(p.y, t)} }
func (p exactPoint) plus(step exactPoint) exactPoint {
	return exactPoint{plus(p.x, step.x), plus(p.y, step.y)}
}

// nearer is positive where v is nearer to the site than to the other point.
func nearer(site, other, v exactPoint) *big.Rat {
	return minus(v.to(other).dot(v.to(other)), v.to(site).dot(v.to(site)))
}

// ringsOf returns the boundary of a region, with its inside on the left.
func ringsOf(r *region.Region) (rings [][]exactPoint) {
	if f := r.Frame; r.Edges == nil {
		return [][]exactPoint{{at(f.Min), at(Point{X: f.Max.X, Y: f.Min.Y}), at(f.Max), at(Point{X: f.Min.X, Y: f.Max.Y})}}
	}
	var ring []exactPoint
	for i, e := range r.Edges {
		ring = append(ring, at(e.From))
		if int(e.Next) < i {
			rings, ring = append(rings, ring), nil
		}
	}
	return rings
}

type truth struct {
	area, perimeter float64
	centroid        Point
	ridges          map[int32]float64
}

// trueCell takes the indices of the distinct points.
func trueCell(points []Point, distinct []int32, i int32, within *region.Region) truth {
	site, rings := at(points[i]), ringsOf(within)
	// Each clipped ring may run to and fro along a bisector, which adds nothing to the sums.
	for _, j := range distinct {
		for r, ring := range rings {
			if j != i {
				rings[r] = clipped(ring, site, at(points[j]))
			}
		}
	}
	twice, moment := new(big.Rat), exactPoint{new(big.Rat), new(big.Rat)}
	along := map[int32]exactPoint{} // the sum of the sides on each bisector
	cell := truth{ridges: map[int32]float64{}}
	for _, ring := range rings {
		for k, a := range ring {
			b := ring[(k+1)%len(ring)]
			twice, moment = plus(twice, a.det(b)), moment.plus(a.plus(b).by(a.det(b)))
			on := slices.IndexFunc(distinct, func(j int32) bool {
				return j != i && nearer(site, at(points[j]), a).Sign() == 0 && nearer(site, at(points[j]), b).Sign() == 0
			})
			if on < 0 {
				cell.perimeter += a.to(b).length()
			} else if sum, known := along[distinct[on]]; known {
				along[distinct[on]] = sum.plus(a.to(b))
			} else {
				along[distinct[on]] = a.to(b)
			}
		}
	}
	for j, sum := range along {
		cell.perimeter += sum.length()
		if ridge := sum.plus(walled(within, points, distinct, i, j).by(rat(-1))); ridge.dot(ridge).Sign() != 0 {
			cell.ridges[j] = ridge.length()
		}
	}
	cell.area = float(over(twice, rat(2)))
	if twice.Sign() == 0 {
		return truth{centroid: Point{X: math.NaN(), Y: math.NaN()}}
	}
	moment = moment.by(over(big.NewRat(1, 3), twice))
	cell.centroid = Point{X: float(moment.x), Y: float(moment.y)}
	return cell
}

func clipped(ring []exactPoint, site, other exactPoint) (kept []exactPoint) {
	for k, a := range ring {
		b := ring[(k+1)%len(ring)]
		f, g := nearer(site, other, a), nearer(site, other, b)
		if f.Sign() >= 0 {
			kept = append(kept, a)
		}
		if f.Sign()*g.Sign() < 0 {
			kept = append(kept, a.plus(a.to(b).by(over(f, minus(f, g)))))
		}
	}
	return kept
}

// walled returns the sum of the stretches of the cell's side towards j along which the region ends.
func walled(within *region.Region, points []Point, distinct []int32, i, j int32) exactPoint {
	site, other, sum := at(points[i]), at(points[j]), exactPoint{new(big.Rat), new(big.Rat)}
	for _, ring := range ringsOf(within) {
		for k, a := range ring {
			b := ring[(k+1)%len(ring)]
			if nearer(site, other, a).Sign() != 0 || nearer(site, other, b).Sign() != 0 || a.to(b).det(a.to(site)).Sign() <= 0 {
				continue
			}
			part := []exactPoint{a, b}
			for _, third := range distinct {
				part = clipped(part, site, at(points[third]))
			}
			if len(part) > 0 {
				order := func(p, q exactPoint) int { return q.to(p).dot(a.to(b)).Sign() }
				sum = sum.plus(slices.MinFunc(part, order).to(slices.MaxFunc(part, order)))
			}
		}
	}
	return sum
}
