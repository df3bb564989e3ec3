package kernel_test

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// soup returns triangles over random points, whose corners face random corners.
func soup(seed uint64, triangles, points int) []kernel.Corner {
	random := geotest.Random(seed)
	corners := make([]kernel.Corner, 4*triangles)
	for c := range corners {
		corners[c].Vertex = int32(random.IntN(points))
		corners[c].Opposite = int32(4*random.IntN(triangles) + random.IntN(3))
	}
	return corners
}

// holds tells whether a certificate of the scan is true in exact arithmetic.
func holds(exact *geotest.Exact, points []kernel.Point, corners []kernel.Corner, triangle, test int) bool {
	t := corners[4*triangle:]
	a, b, c := t[0].Vertex, t[1].Vertex, t[2].Vertex
	present := func(v int32) bool { return points[v] == points[v] }
	if !present(a) || !present(b) || !present(c) {
		return false
	}
	if test == 3 {
		return exact.Orient(a, b, c) > 0
	}
	d := corners[t[test].Opposite].Vertex
	return present(d) && exact.InCircle(a, b, c, d) < 0
}

// checkScan requires that nothing false is certified.
func checkScan(t *testing.T, name string, points []kernel.Point, groups int) {
	exact, corners := geotest.NewExact(points...), soup(2, groups*kernel.ScanGroup, len(points))
	for level := range kernel.Levels {
		doubts := make([]uint32, groups)
		kernel.Scan(doubts, 0, corners, points)
		for group, word := range doubts {
			for sure := ^word; sure != 0; sure &= sure - 1 {
				bit := bits.TrailingZeros32(sure)
				triangle, test := kernel.ScanGroup*group+bit%kernel.ScanGroup, bit/kernel.ScanGroup
				if !holds(exact, points, corners, triangle, test) {
					t.Fatalf("%v, %s: test %d of triangle %d passed", level, name, test, triangle)
				}
			}
		}
	}
}

func TestScanCertifiesNothingFalse(t *testing.T) {
	for _, n := range []int{9, 100} {
		for _, c := range geotest.HardCases(geotest.Random(1), n) {
			for i, p := range c.Points {
				if p != p {
					c.Points[i] = geotest.Absent
				}
			}
			checkScan(t, c.Name, c.Points, 256)
		}
	}
}

// On random points nothing is close to the bound, so every form must give the exact verdicts.
func TestScanDoubtsOnlyWhatIsFalseOnRandomPoints(t *testing.T) {
	const first, groups = 5, 2100 // more than one call into assembly
	points := geotest.Uniform(geotest.Random(1), 300)
	exact, corners := geotest.NewExact(points...), soup(2, first+groups*kernel.ScanGroup, len(points))
	want := make([]uint32, groups+1) // the last word is not the scan's
	for i := range groups * kernel.ScanGroup {
		for test := range 4 {
			if !holds(exact, points, corners, first+i, test) {
				want[i/kernel.ScanGroup] |= 1 << (kernel.ScanGroup*test + i%kernel.ScanGroup)
			}
		}
	}
	for level := range kernel.Levels {
		doubts := make([]uint32, groups+1)
		kernel.Scan(doubts[:groups], first, corners, points)
		for group := range want {
			if doubts[group] != want[group] {
				t.Fatalf("%v: word %d is %08x, want %08x", level, group, doubts[group], want[group])
			}
		}
	}
}

// checkJudge requires that a batch of count edges gets no false verdict, and on uniform points no doubt.
func checkJudge(t *testing.T, name string, points []kernel.Point, count int) {
	exact, corners, random := geotest.NewExact(points...), soup(3, count+1, len(points)), geotest.Random(uint64(count))
	batch := kernel.Batch(slices.Repeat([]int32{math.MaxInt32}, len(kernel.Batch{}))) // must not be followed
	var outside, inside uint64
	for i := range count {
		batch[i] = int32(4*random.IntN(count) + random.IntN(3))
		v := corners[batch[i]&^3:]
		switch exact.InCircle(v[0].Vertex, v[1].Vertex, v[2].Vertex, corners[corners[batch[i]].Opposite].Vertex) {
		case -1:
			outside |= 1 << i
		case 1:
			inside |= 1 << i
		}
	}
	for level := range kernel.Levels {
		own := batch
		legal, illegal := kernel.Judge(&own, count, corners, points)
		if legal&^outside != 0 || illegal&^inside != 0 || name == "uniform" && (legal != outside || illegal != inside) {
			t.Fatalf("%v, %s: verdicts %x and %x, of %x and %x", level, name, legal, illegal, outside, inside)
		}
	}
}

// checkProbe is checkJudge for walkers.
func checkProbe(t *testing.T, name string, points []kernel.Point, count int) {
	exact, corners, random := geotest.NewExact(points...), soup(3, count+1, len(points)), geotest.Random(uint64(count))
	walkers := kernel.Walkers(slices.Repeat([]kernel.Corner{{Vertex: math.MaxInt32, Opposite: math.MaxInt32}}, len(kernel.Walkers{})))
	var left, right [3]uint64
	for i := range count {
		w := kernel.Corner{Vertex: int32(random.IntN(len(points))), Opposite: int32(4 * random.IntN(count))}
		walkers[i] = w
		for k := range int32(3) {
			switch exact.Orient(w.Vertex, corners[kernel.Next(w.Opposite+k)].Vertex, corners[kernel.Prev(w.Opposite+k)].Vertex) {
			case 1:
				left[k] |= 1 << i
			case -1:
				right[k] |= 1 << i
			}
		}
	}
	within := left[0] & left[1] & left[2]
	for level := range kernel.Levels {
		own := walkers
		inside, beyond := kernel.Probe(&own, count, corners, points)
		wrong := inside&^within | beyond[0]&^right[0] | beyond[1]&^right[1] | beyond[2]&^right[2]
		if wrong != 0 || name == "uniform" && (inside != within || beyond != right) {
			t.Fatalf("%v, %s: verdicts %x and %x, of %x and %x", level, name, inside, beyond, within, right)
		}
	}
}

func TestBatchesAreExactWhereTheyAreSure(t *testing.T) {
	for _, c := range geotest.HardCases(geotest.Random(1), 30) {
		points := slices.DeleteFunc(c.Points, func(p kernel.Point) bool { return p != p })
		for count := range len(kernel.Batch{}) + 1 {
			checkJudge(t, c.Name, points, count)
			checkProbe(t, c.Name, points, count)
		}
	}
}

// FuzzFilters holds the floating-point tests to exact arithmetic, on any finite coordinates.
func FuzzFilters(f *testing.F) {
	for _, c := range geotest.HardCases(geotest.Random(1), 6) {
		f.Add(mem.Bytes(c.Points))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		points := make([]kernel.Point, min(len(data)/16, 8))
		copy(mem.Bytes(points), data)
		points = slices.DeleteFunc(points, func(p kernel.Point) bool { return p.X*0 != 0 || p.Y*0 != 0 })
		if len(points) > 0 {
			checkScan(t, "any", points, 4)
			checkJudge(t, "any", points, len(kernel.Batch{}))
			checkProbe(t, "any", points, len(kernel.Walkers{}))
		}
	})
}
