package triangulator

import "math"

// bonds is how many pairs of neighbours tell whether the points keep together.
const bonds = 32

// willScatter tells whether the next round of the stack parts most of the points that are neighbours
// in this one, by half of their distance or more. Nothing that this round teaches would then pay.
// The vertices of the workspace must be along a fresh curve.
func (w *workspace) willScatter(in instance) bool {
	j, labels := in.job, w.mesh.Labels[1:]
	if in.round+1 == j.layout.Rounds || len(j.Sources) > j.layout.Items || len(labels) < 2*bonds {
		return false
	}
	now, next, lead := placesOf(j.Points, j, in.round), placesOf(j.Points, j, in.round+1), 0
	for i := range bonds {
		pair := labels[i*len(labels)/bonds:]
		if a, b := pair[0], pair[1]; int(max(a, b)) < min(len(now), len(next)) { // not images
			x, y := now[a].X-now[b].X, now[a].Y-now[b].Y
			change, length := math.Abs(next[a].X-next[b].X-x)+math.Abs(next[a].Y-next[b].Y-y), math.Abs(x)+math.Abs(y)
			if 2*change > length {
				lead++
			} else if 2*change <= length {
				lead--
			}
		}
	}
	return lead > 0
}
