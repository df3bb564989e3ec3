package learn

import (
	"math"

	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/geometry/solve"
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
func nextIsUnrepairable(w *solve.Workspace) bool {
	layout, labels := w.Job.Layout(), w.Mesh.Labels[1:]
	idsChange := len(layout.Sources) > layout.Items
	if w.Round+1 == layout.Rounds || idsChange || len(labels) < 2*samplePairs {
		return false
	}
	now, next := w.Job.Points(w.Round), w.Job.Points(w.Round+1)
	var sampled, vanished, parted, together int
	for i := range samplePairs {
		pair := labels[i*len(labels)/samplePairs:]
		a, b := pair[0], pair[1]
		if max(uint(a), uint(b)) >= uint(min(len(now), len(next))) {
			continue // One is a periodic image, or the next round has fewer points.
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
