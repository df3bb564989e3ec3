package trapezoids

import (
	"cmp"
	"math"
	"slices"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/schedule"
)

// A Visit says how often a source fell in a triangle: the paper's χ.
type Visit struct{ Triangle, Count int32 }

// VisitCounts hold the triangles that each source most often falls in, the paper's R_i.
type VisitCounts struct {
	Rounds int // the number of rounds that were counted
	Visits []Visit
	Starts []int64 // those of source s are Visits[Starts[s]:Starts[s+1]]
	Known  []bool  // whether the source has visits, or was usually present but unpredictable
}

func (h *VisitCounts) of(source int) []Visit { return h.Visits[h.Starts[source]:h.Starts[source+1]] }

// Bytes returns the memory that the visit counts take.
func (h *VisitCounts) Bytes() int { return mem.Size(h.Visits) + mem.Size(h.Starts) + mem.Size(h.Known) }

// A source keeps Θ(M) triangles from M rounds. A triangle that it drops has a frequency of O(1/M),
// so the O(log n) steps of the general map are only O(1/ε) times what the entropy bound allows.
const (
	nodesPerRound    = 2
	spareNodes       = 16
	nodesPerTriangle = 8

	// BytesPerCount and BytesPerSource bound what a source takes in visit counts and a forest.
	BytesPerCount  = nodesPerRound * (12 + 8/nodesPerTriangle)
	BytesPerSource = spareNodes*(12+8/nodesPerTriangle) + 17
)

// maxNodes returns the number of nodes at which a source's map stops growing.
func maxNodes(rounds int) int { return nodesPerRound*rounds + spareNodes }

// fewestHits is the share of searches that a source's map must answer, to pay for the others.
const fewestHits = 0.25

// A Verdict is how a forest did, per point, on the trial rounds: those held out from building it.
type Verdict struct {
	Steps float64 // per search, including the general search after a miss
	// Bits is the length of a triangle's code, with the counts as the model. That estimates the
	// entropy from above. It is 0 without trial rounds.
	Bits    float64
	Dropped float64 // the share of points from usually present sources that got no map
}

// Count computes the visit counts. rounds[r][s] is the triangle of source s in round r, or None,
// and a round may lack the last sources. The last rounds are held out: a source that they show to
// be unpredictable keeps no counts.
func Count(rounds [][]int32, sources int) VisitCounts {
	h := VisitCounts{Rounds: len(rounds) - schedule.Trial(len(rounds)), Starts: mem.Make[int64](sources + 1), Known: mem.Make[bool](sources)}
	var counted, tried tally
	for source := range sources {
		visits, trials := counted.of(rounds[:h.Rounds], source), tried.of(rounds[h.Rounds:], source)
		if most := maxNodes(h.Rounds) / nodesPerTriangle; len(visits) > most {
			slices.SortFunc(visits, func(a, b Visit) int { return cmp.Or(cmp.Compare(b.Count, a.Count), byTriangle(a, b)) })
			visits = visits[:most]
			slices.SortFunc(visits, byTriangle)
		}
		hits := 0.0
		for _, trial := range trials {
			if countOf(visits, trial) > 0 {
				hits += float64(trial.Count)
			}
		}
		if hits >= fewestHits*float64(len(tried.triangles)) {
			h.Visits = mem.Grow(h.Visits, len(h.Visits)+len(visits))
			copy(h.Visits[h.Starts[source]:], visits)
		}
		h.Starts[source+1] = int64(len(h.Visits))
		h.Known[source] = len(h.of(source)) > 0 || schedule.Regular(len(counted.triangles)+len(tried.triangles), len(rounds))
	}
	h.Visits = mem.Copy(nil, h.Visits)
	return h
}

// Judge tests a forest on the rounds that Count held out, or on all rounds if it held out none. A
// point inside each triangle stands for the points that fell in it. It also returns the number of
// predicates evaluated.
func Judge(d *Map, f *Forest, h *VisitCounts, rounds [][]int32) (v Verdict, work int64) {
	trial := rounds[h.Rounds:]
	if len(trial) == 0 {
		trial = rounds
	}
	anywhere, generalSteps := math.Log2(float64(d.Mesh.TriangleSlots())), 0.0
	const probes = 256
	for i := range int64(probes) {
		_, steps := d.Locate(middle(d.Mesh, mesh.TriangleSlot(d.Mesh.CornerOf(d.vertexAt(i, probes)))))
		generalSteps, work = generalSteps+float64(steps)/probes, work+steps
	}
	var tried tally
	points := 0.0
	for source := range len(h.Starts) - 1 {
		visits, total := h.of(source), 0.0
		for _, visit := range visits {
			total += float64(visit.Count)
		}
		for _, visit := range tried.of(trial, source) {
			times := float64(visit.Count)
			found, steps := f.guess(d.Mesh, source, middle(d.Mesh, visit.Triangle))
			points, work, v.Steps = points+times, work+steps, v.Steps+times*float64(steps+homeTests)
			if count := countOf(visits, visit); count > 0 {
				v.Bits += times * math.Log2((total+1)/float64(count))
			} else {
				v.Bits += times * anywhere
			}
			if found != visit.Triangle {
				v.Steps += times * generalSteps
			}
			if len(visits) == 0 && h.Known[source] {
				v.Dropped += times
			}
		}
	}
	if len(rounds) == h.Rounds {
		v.Bits = 0
	}
	points = max(points, 1)
	return Verdict{v.Steps / points, v.Bits / points, v.Dropped / points}, work
}

// vertexAt returns the i-th of n evenly spread vertices.
func (d *Map) vertexAt(i, n int64) int32 { return int32(1 + i*int64(len(d.Mesh.Points)-1)/n) }

// middle returns a point well inside a triangle, or a vertex if the triangle has the ghost.
func middle(m *mesh.Mesh, triangle int32) mesh.Point {
	u, v, w := mesh.Finite(m.Triangle(mesh.FirstCorner(triangle)))
	a, b, c := m.Points[u], m.Points[v], m.Points[w]
	if w == mesh.Ghost {
		return a
	}
	return mesh.Point{X: a.X/2 + b.X/4 + c.X/4, Y: a.Y/2 + b.Y/4 + c.Y/4}
}

func byTriangle(a, b Visit) int { return cmp.Compare(a.Triangle, b.Triangle) }

func countOf(visits []Visit, like Visit) int32 {
	if i, found := slices.BinarySearchFunc(visits, like, byTriangle); found {
		return visits[i].Count
	}
	return 0
}

// A tally is scratch space for the counts of one source.
type tally struct {
	triangles []int32
	visits    []Visit
}

// of returns the visits of a source, by triangle.
func (t *tally) of(rounds [][]int32, source int) []Visit {
	t.triangles, t.visits = t.triangles[:0], t.visits[:0]
	for _, round := range rounds {
		if source < len(round) && round[source] != None {
			t.triangles = mem.Append(t.triangles, round[source])
		}
	}
	slices.Sort(t.triangles)
	for i, triangle := range t.triangles {
		if i == 0 || triangle != t.triangles[i-1] {
			t.visits = mem.Append(t.visits, Visit{Triangle: triangle})
		}
		t.visits[len(t.visits)-1].Count++
	}
	return t.visits
}
