package main

// #include "selfimprove.h"
import "C"

import (
	"cmp"
	"unsafe"

	"selfimprove/core"
	"selfimprove/core/triangulator"
)

//export goMaxTriangles
func goMaxTriangles(items uint, stride *C.size_t) C.si_result {
	return status(func() error {
		switch {
		case stride == nil:
			return null("stride")
		case items > triangulator.MaxPoints:
			return core.Errorf(core.ErrInvalid, "an instance of %d points is over the limit of %d", items, triangulator.MaxPoints)
		}
		*stride = C.size_t(triangulator.MaxTriangles(int(items)))
		return nil
	})
}

//export goDelaunay
func goDelaunay(handle uintptr, stack *C.si_stack, triangles unsafe.Pointer, capacity uint, counts unsafe.Pointer, countsCapacity uint) C.si_result {
	return status(func() error {
		t, badModel := findKind[*triangulator.Triangulator](handle, "triangulator")
		in, badStack := readPoints(stack)
		if err := cmp.Or(badModel, badStack); err != nil {
			return err
		}
		if in.Periods != nil {
			return errPeriodicStack
		}
		if in.Groups.Offsets != nil {
			return core.Errorf(core.ErrInvalid, "this function takes no groups: si_triangulate does")
		}
		out, badOut := output[[3]int32]("triangles", triangles, capacity, in.Rounds*triangulator.MaxTriangles(in.Items))
		lengths, badLengths := output[int64]("counts", counts, countsCapacity, in.Rounds)
		if err := cmp.Or(badOut, badLengths); err != nil {
			return err
		}
		return t.Delaunay(in.Stack, out, lengths)
	})
}

//export goTriangulate
func goTriangulate(handle uintptr, stack *C.si_stack, meshes *C.si_meshes) C.si_result {
	return status(func() error {
		t, badModel := findKind[*triangulator.Triangulator](handle, "triangulator")
		in, badStack := readPoints(stack)
		if err := cmp.Or(badModel, badStack); err != nil {
			return err
		}
		out, err := readMeshes(meshes, in)
		if err != nil {
			return err
		}
		return t.Triangulate(in, out)
	})
}

func readMeshes(meshes *C.si_meshes, in triangulator.Frames) (out triangulator.Meshes, err error) {
	c, err := readStruct("meshes", meshes, oldestMeshes)
	if err != nil {
		return out, err
	}
	var bad [9]error
	triangles, points, rounds := uint(c.triangle_capacity), uint(c.point_capacity), uint(c.round_capacity)
	needed := in.Rounds * in.Stride()
	out.Triangles, bad[0] = output[[3]int32]("meshes->triangles", unsafe.Pointer(c.triangles), triangles, needed)
	out.Counts, bad[1] = output[int64]("meshes->counts", unsafe.Pointer(c.counts), rounds, in.Instances())
	out.Neighbors, bad[2] = optional[[3]int32]("meshes->neighbors", unsafe.Pointer(c.neighbors), triangles, needed)
	out.Hulls, bad[3] = optional[int32]("meshes->hulls", unsafe.Pointer(c.hulls), points, len(in.Points))
	out.HullCounts, bad[4] = optional[int64]("meshes->hull_counts", unsafe.Pointer(c.hull_counts), rounds, in.Instances())
	out.Duplicates, bad[5] = optional[[2]int32]("meshes->duplicates", unsafe.Pointer(c.duplicates), points, len(in.Points))
	out.DuplicateCounts, bad[6] = optional[int64]("meshes->duplicate_counts", unsafe.Pointer(c.duplicate_counts), rounds, in.Instances())
	out.Images, bad[7] = optional[[3]triangulator.Image]("meshes->images", unsafe.Pointer(c.images), triangles, needed)
	out.Wrapped, bad[8] = readWrapped(c.wrapped, c.lattices, points, rounds, in)
	return out, cmp.Or(bad[:]...)
}
