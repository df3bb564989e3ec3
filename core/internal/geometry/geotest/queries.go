package geotest

import (
	"math"
	"math/rand/v2"
)

// Probes returns finite points at vertices, on edges, an ulp off them, inside triangles and outside.
func Probes(random *rand.Rand, points []Point, triangles [][3]int32, n int) []Point {
	return Generate(n, func(i int) (x, y float64) {
		if len(triangles) == 0 {
			return float64(i), float64(3 * i)
		}
		v := triangles[random.IntN(len(triangles))]
		k := random.IntN(3)
		a, b, c := points[v[k]], points[v[(k+1)%3]], points[v[(k+2)%3]]
		switch i % 5 {
		case 0:
			return a.X, a.Y
		case 1:
			return a.X/2 + b.X/2, a.Y/2 + b.Y/2
		case 2:
			return math.Nextafter(a.X/2+b.X/2, c.X), math.Nextafter(a.Y/2+b.Y/2, 0)
		case 3:
			return a.X/2 + b.X/4 + c.X/4, a.Y/2 + b.Y/4 + c.Y/4
		}
		return a.X, points[triangles[random.IntN(len(triangles))][k]].Y
	})
}

// Raster returns the nodes of a square grid of that width, row by row.
func Raster(side int, width float64) []Point {
	return Mapped(Grid(side*side), func(x, y float64) (float64, float64) {
		return x * width / float64(side-1), y * width / float64(side-1)
	})
}
