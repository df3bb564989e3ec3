package learn

import (
	"math"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
)

const (
	// Memory is the number of rounds over which a mean is taken, and for which an absent source
	// keeps its vertex. A mean of that many rounds predicts within 2% as well as the true mean.
	Memory = 32
	// While repairs are cheap, the means are updated only once in this many rounds.
	rareUpdates = 4
	// voters is the size of the sample of vertices that vote on which predicts better: the mean or the last position.
	voters = 64
	// voteWeight is the share of one round's vote in the lead.
	voteWeight = 0.25
	// clearLead is twice the noise of the lead. Jitter about fixed positions gives a lead of 0.4.
	clearLead = 0.1
	// landslide is a vote so far against the mean that the sources must have moved for good.
	landslide = -0.5
)

// A history knows the mean position of each vertex, and whether that predicts its next position
// better than its last one does.
type history struct {
	means   []Point
	records []record
	age     int // rounds in the means, up to Memory
	skipped int // rounds since the means were last updated
	gone    int // vertices that have been absent for Memory rounds

	last [voters]Point // the last position of each voter
	lead float64       // the smoothed share of votes for the mean, less that against it
}

// A record counts rounds, up to Memory.
type record struct {
	averaged int16 // in the vertex's mean
	missed   int16 // since it was last present
}

var weights = func() (w [Memory + 1]float64) {
	for n := 1; n <= Memory; n++ {
		w[n] = 1 / float64(n)
	}
	return w
}()

// observe takes in the points of a round, by vertex. If the means are to be updated rarely,
// most rounds only vote, and start the means of new vertices.
func (h *history) observe(points []Point, rarely bool) {
	if h.age > 0 {
		h.vote(points)
	}
	h.skipped++
	if !rarely || h.skipped == rareUpdates {
		h.average(points, 0)
		h.age, h.skipped = min(h.age+1, Memory), 0
	} else {
		h.average(points, len(h.means))
	}
	h.sample(points)
}

// average updates the means of the vertices from first on.
func (h *history) average(points []Point, first int) {
	h.means, h.records = mem.Grow(h.means, len(points)), mem.Grow(h.records, len(points))
	points, means, records := points[first:], h.means[first:len(points)], h.records[first:len(points)]
	gone := 0
	for v, p := range points {
		mean, r := &means[v], &records[v]
		switch {
		case predicate.Absent(p):
			r.missed = min(r.missed+int16(h.skipped), Memory)
			gone += int(r.missed / Memory)
		case r.averaged == 0 || r.missed == Memory:
			*mean, *r = p, record{averaged: 1}
		default:
			*r = record{averaged: min(r.averaged+1, Memory)}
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

// writeMeans writes the mean of each vertex that was present in the last round, and makes the others absent.
func (h *history) writeMeans(points []Point) {
	for v, r := range h.records {
		points[v] = h.means[v]
		if r.missed > 0 {
			points[v] = mesh.Nowhere
		}
	}
	points[mesh.Ghost] = mesh.Nowhere
}

// reorder follows numbering.reorder. It overwrites the points and labels of the mesh.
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
