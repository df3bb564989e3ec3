// Package triangulator computes Delaunay triangulations, and learns from the instances that it
// has seen to compute the next ones faster. The method Entropy is section 4 of the paper.
//
// The set of triangles is exact and unique: no model, strategy, processor or number of threads
// changes it. Their order in the output, and which vertex each starts at, are not fixed.
package triangulator

import (
	"cmp"
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/paper/schedule"
	"selfimprove/core/internal/parallel"
	"selfimprove/core/lifecycle"
)

// A Point is a place in the plane. With NaN in either coordinate it is absent.
type Point = kernel.Point

// MaxPoints is the most points of one instance.
const MaxPoints = 100_000_000

// grain is the number of points that are worth a thread: a few milliseconds of work.
const grain = 1 << 15

// A Stack is Rounds instances of Items points each.
type Stack struct {
	lifecycle.Shape
	Points []Point
}

// A Triangulator is a model. It is safe for use by many threads.
type Triangulator struct {
	model  *model.Model[job]
	method lifecycle.Method
}

// New returns a live model that has learned nothing.
func New(options lifecycle.Options) (*Triangulator, error) {
	model, err := model.New(options, grain, func() model.Learner[job] {
		switch options.Method {
		case lifecycle.General:
			return general{options.Seed}
		case lifecycle.Entropy:
			return &paper{seed: options.Seed, budget: schedule.BudgetOf(options)}
		}
		return newLearner(options.Seed, false)
	})
	if err != nil {
		return nil, err
	}
	return &Triangulator{model, options.Method}, nil
}

// MaxTriangles returns the room that the triangles of one instance need.
func MaxTriangles(points int) int { return max(2*points-5, 0) }

// Delaunay triangulates each instance, and learns from it unless the model is frozen.
//
// Round r writes counts[r] anticlockwise triangles, of indices into its points, from
// triangles[r*MaxTriangles(in.Items)] on; the rest of its room holds anything. Absent points are
// left out, and of equal points all but the first.
// Points that are all on one line have no triangles.
func (t *Triangulator) Delaunay(in Stack, triangles [][3]int32, counts []int64) error {
	return t.Triangulate(Frames{Stack: in}, Meshes{Triangles: triangles, Counts: counts})
}

// Meshes is the room for the triangulations of a stack. Beyond the first two, what is nil is not wanted.
// The mesh of a table's group indexes that group's points. Its triangles start at twice the group's
// offset, and its hull, duplicates and wrapped points at that offset.
type Meshes struct {
	Triangles [][3]int32 // as for Delaunay, but at the Stride of the frames
	Counts    []int64
	Neighbors [][3]int32 // laid out as the triangles are: what the function Neighbors would write

	// Round r has HullCounts[r] vertices from Hulls[r*Items] on: what the function Hull would write.
	Hulls      []int32
	HullCounts []int64
	// Laid out as the hulls are: each point that equals an earlier one, ascending, and the first such.
	Duplicates      [][2]int32
	DuplicateCounts []int64

	// On a torus, laid out as the triangles are: the image of the wrapped point that each corner is.
	Images [][3]Image
	Wrapped
}

// Triangulate is Delaunay, with what else the solve knows of each mesh.
func (t *Triangulator) Triangulate(in Frames, out Meshes) error {
	j, err := t.newJob(in)
	if err != nil {
		return err
	}
	room := in.Rounds * in.Stride()
	err = cmp.Or(checkRoom("triangles", len(out.Triangles), room), checkRoom("counts", len(out.Counts), in.Instances()),
		checkOptional("neighbors", out.Neighbors, room), checkOptional("images", out.Images, room), out.check(in, out.Images != nil),
		checkLists("hulls", out.Hulls, out.HullCounts, in), checkLists("duplicates", out.Duplicates, out.DuplicateCounts, in))
	if err != nil {
		return err
	}
	j.wrapped, j.answers, j.meshes = out.Wrapped, true, out
	return t.model.SolveIn(j, j.layout)
}

// TrainAdd learns from each instance, without answering.
func (t *Triangulator) TrainAdd(in Stack) error { return t.Train(Frames{Stack: in}) }

// Train is TrainAdd for frames that may be periodic.
func (t *Triangulator) Train(in Frames) error {
	j, err := t.newJob(in)
	if err != nil {
		return err
	}
	return t.model.TrainIn(j, j.layout)
}

// Threads returns the most that a call may use.
func (t *Triangulator) Threads() int { return t.model.Threads() }

// Freeze makes the model read-only, so that threads no longer take turns at it.
func (t *Triangulator) Freeze() error { return t.model.Freeze() }

// Report describes the model and its last call. Work is counted in geometric predicates.
func (t *Triangulator) Report() lifecycle.Report { return t.model.Report() }

func (t *Triangulator) newJob(in Frames) (job, error) {
	if in.Periods != nil && t.method == lifecycle.Entropy {
		return job{}, core.Errorf(core.ErrInvalid, "the method entropy is for the open plane, and takes no periodic box: use auto")
	}
	return in.arrange(t.model.Checkers(in.Shape))
}

func (f Frames) checkAllPoints(threads int) error {
	if threads > 1 {
		return parallel.Check(threads, len(f.Points), f.checkPoints)
	}
	return f.checkPoints(0, len(f.Points))
}

func (f Frames) checkPoints(from, to int) error {
	i := from + firstInfinite(f.Points[from:to])
	switch {
	case i < from:
		return nil
	case f.isTable():
		return core.Errorf(core.ErrInvalid, "the point at row %d has an infinite coordinate", i)
	}
	return core.Errorf(core.ErrInvalid, "the point at frame %d, row %d has an infinite coordinate", i/f.Items, i%f.Items)
}

// firstInfinite returns the index of a point that is present and not finite, or -1.
func firstInfinite(points []Point) int {
	for i, p := range points {
		// The first test is the quickest that passes over absent points and nearly all finite ones.
		if p.X*p.X+p.Y*p.Y > math.MaxFloat64 && (math.IsInf(p.X, 0) || math.IsInf(p.Y, 0)) {
			return i
		}
	}
	return -1
}

func checkRoom(name string, have, need int) error {
	if have < need {
		return core.Errorf(core.ErrInvalid, "the buffer for %s holds %d, but %d are needed", name, have, need)
	}
	return nil
}

func checkOptional[T any](name string, buffer []T, need int) error {
	if buffer == nil {
		return nil
	}
	return checkRoom(name, len(buffer), need)
}

func checkLists[T any](name string, lists []T, counts []int64, in Frames) error {
	if lists == nil && counts == nil {
		return nil
	}
	return cmp.Or(checkRoom(name, len(lists), len(in.Points)), checkRoom("the counts of "+name, len(counts), in.Instances()))
}
