package triangulator

import (
	"math"

	"selfimprove/core/internal/geometry/predicate"
)

const (
	// samplePairs is how many pairs of neighbours are followed into the next round.
	samplePairs = 32
	// No repair pays if more than one point in this many vanishes.
	vanishedShare = 5
)

// nextIsUnrepairable predicts that the mesh of this round could not be repaired into that of the next:
// either many points vanish, or over two pairs of neighbours in five move by more than half their distance.
// It is false if it cannot tell. The vertices of the workspace must be freshly sorted along the curve.
func nextIsUnrepairable(w *workspace, in instance) bool {
	j, labels := in.job, w.mesh.Labels[1:]
	if in.round+1 == j.layout.Rounds || len(j.Sources) > j.layout.Items || len(labels) < 2*samplePairs {
		return false
	}
	now, next := placesOf(j.Points, j, in.round), placesOf(j.Points, j, in.round+1)
	var sampled, vanished, parted, together int
	for i := range samplePairs {
		pair := labels[i*len(labels)/samplePairs:]
		a, b := pair[0], pair[1]
		if max(uint(a), uint(b)) >= uint(min(len(now), len(next))) { // as the label of a periodic image is
			continue
		}
		sampled += 2
		vanished += 2 - predicate.Presence(next[a]) - predicate.Presence(next[b])
		x, y := now[a].X-now[b].X, now[a].Y-now[b].Y
		change, length := math.Abs(next[a].X-next[b].X-x)+math.Abs(next[a].Y-next[b].Y-y), math.Abs(x)+math.Abs(y)
		if 2*change > length {
			parted++
		} else if 2*change <= length { // Neither test holds for a point that vanished.
			together++
		}
	}
	return vanishedShare*vanished > sampled || 3*parted > 2*together
}
