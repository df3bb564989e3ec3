package triangulator

import (
	"math"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
)

const (
	// memory is the number of rounds over which a mean is taken, and for which an absent source
	// keeps its place. A mean of that many predicts within 2% of the true one.
	memory = 32
	// sparingly is every how many rounds the means are updated while they are hardly needed.
	sparingly = 4
	// voters is the size of the sample that compares the mean with the last point.
	voters = 64
	// voteWeight is the share of one round's vote in the lead.
	voteWeight = 0.25
	// clearLead is twice the noise of the lead. Jitter about fixed places gives the mean 0.4.
	clearLead = 0.1
	// landslide is a vote so far against the mean that the sources must have moved for good.
	landslide = -0.5
)

// A history knows where each vertex typically is, and whether that predicts its next point
// better than its last point does.
type history struct {
	means   []Point
	records []record
	age     int // rounds in the means, up to memory
	skipped int // rounds since the last that went into them
	gone    int // vertices that have been absent for as long as they keep their place

	last [voters]Point
	lead float64 // the smoothed share of votes for the mean, less that against it
}

// A record counts rounds, up to memory.
type record struct {
	averaged int16 // in the vertex's mean
	missed   int16 // since it was last present
}

var weights = func() (w [memory + 1]float64) {
	for n := 1; n <= memory; n++ {
		w[n] = 1 / float64(n)
	}
	return w
}()

// observe takes in the points of a round, by vertex. If the means are hardly needed, most rounds
// only vote, and start those of new vertices.
func (h *history) observe(points []Point, hardlyNeeded bool) {
	if h.age > 0 {
		h.vote(points)
	}
	if h.skipped++; !hardlyNeeded || h.skipped == sparingly {
		h.average(points, 0)
		h.age, h.skipped = min(h.age+1, memory), 0
	} else {
		h.average(points, len(h.means))
	}
	h.sample(points)
}

func (h *history) average(points []Point, first int) {
	h.means, h.records = mem.Grow(h.means, len(points)), mem.Grow(h.records, len(points))
	points, means, records := points[first:], h.means[first:len(points)], h.records[first:len(points)]
	gone := 0
	for v, p := range points {
		mean, r := &means[v], &records[v]
		switch {
		case predicate.Absent(p):
			r.missed = min(r.missed+int16(h.skipped), memory)
			gone += int(r.missed / memory)
		case r.averaged == 0 || r.missed == memory:
			*mean, *r = p, record{averaged: 1}
		default:
			*r = record{averaged: min(r.averaged+1, memory)}
			// In this form nothing overflows, and a source that stands still keeps its exact point.
			weight := weights[r.averaged]
			mean.X += p.X*weight - mean.X*weight
			mean.Y += p.Y*weight - mean.Y*weight
		}
	}
	if first == 0 {
		h.gone = gone
	}
}

func voter(i, vertices int) int { return i * vertices / voters }

// sample notes the last points of the voters.
func (h *history) sample(points []Point) {
	for i := range h.last {
		h.last[i] = points[voter(i, len(points))]
	}
}

func (h *history) vote(points []Point) {
	var forMean, forLast float64
	for i, last := range h.last {
		v := voter(i, len(h.means))
		if toMean, toLast := distance(points[v], h.means[v]), distance(points[v], last); toMean < toLast {
			forMean++
		} else if toLast < toMean {
			forLast++
		}
	}
	margin := (forMean - forLast) / voters
	h.lead += voteWeight * (margin - h.lead)
	if margin < landslide {
		h.restart()
	}
}

// staysNearMeans tells whether most of the sample was last seen close to its means: within a third of
// the distance to the mean of the next vertex. Otherwise no repair from the means can succeed.
func (h *history) staysNearMeans() bool {
	votes := 0
	for i, last := range h.last {
		v := voter(i, len(h.means))
		if v+1 == len(h.means) || predicate.Absent(last) {
			continue
		}
		if 3*distance(last, h.means[v]) < distance(h.means[v], h.means[v+1]) {
			votes++
		} else {
			votes--
		}
	}
	return votes > 0
}

func distance(p, q Point) float64 { return math.Abs(p.X-q.X) + math.Abs(p.Y-q.Y) }

// restart makes each mean begin again at its vertex's next point.
func (h *history) restart() {
	for v := range h.records {
		h.records[v].averaged = 0
	}
	h.age, h.lead = 0, 0
}

// typical writes the mean of each vertex that was present in the last round.
func (h *history) typical(points []Point) {
	for v, r := range h.records {
		if points[v] = h.means[v]; r.missed > 0 {
			points[v] = mesh.Nowhere
		}
	}
	points[mesh.Ghost] = mesh.Nowhere
}

// reorder follows numbering.reorder. It uses up the points and labels of the mesh.
func (h *history) reorder(order []int32, scratch *mesh.Mesh) {
	h.gone = 0
	h.means = reordered(h.means, order, scratch.Points)
	h.records = reordered(h.records, order, mem.View[record](scratch.Labels))
}

func (h *history) clone() history {
	c := *h
	c.means, c.records = mem.Copy(nil, h.means), mem.Copy(nil, h.records)
	return c
}

func (h *history) bytes() int { return mem.Size(h.means) + mem.Size(h.records) }
