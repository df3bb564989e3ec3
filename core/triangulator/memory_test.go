package triangulator

import (
	"runtime"
	"runtime/debug"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	solver "selfimprove/core/internal/geometry/solve"
	"selfimprove/core/lifecycle"
)

func heapInUse() int {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestModelAndScratchTakeAtMost300BytesAPoint(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	const n = 10_000
	for _, w := range workloads {
		in := stackOf(frames(w.feed(geotest.Random(1), n), 12)...)
		before := heapInUse() // the collection takes the scratch of earlier solves
		model := newModel(t, lifecycle.Options{Threads: 1})
		must(t, model.TrainAdd(in))
		scratch := solver.Workspaces.Borrow()
		if perPoint := (heapInUse() - before) / n; perPoint > 300 || scratch.Scratch.Mesh.Work == 0 {
			t.Errorf("%s: %d bytes a point", w.name, perPoint)
		}
		runtime.KeepAlive([]any{in, model, scratch})
	}
}
