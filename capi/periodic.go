package main

// #include "selfimprove.h"
import "C"

import (
	"cmp"
	"unsafe"

	"selfimprove/core"
	"selfimprove/core/triangulator"
)

var errPeriodicStack = core.Errorf(core.ErrInvalid, "this function takes no periodic box: si_triangulate and si_voronoi do")

func readWrapped(points, lattices *C.double, pointCapacity, roundCapacity uint, in triangulator.Frames) (w triangulator.Wrapped, err error) {
	var bad [2]error
	w.Points, bad[0] = optional[triangulator.Point]("wrapped", unsafe.Pointer(points), pointCapacity, len(in.Points))
	w.Periods, bad[1] = optional[triangulator.Period]("lattices", unsafe.Pointer(lattices), roundCapacity, in.Instances())
	return w, cmp.Or(bad[:]...)
}

//export goCover
func goCover(stack *C.si_stack, triangles, images unsafe.Pointer, count uint, out *C.si_cover_lists) C.si_result {
	return status(func() error {
		in, badStack := readPoints(stack)
		items, badTriangles := slice[[3]int32]("triangles", triangles, count)
		at, badImages := slice[[3]triangulator.Image]("images", images, count)
		if err := cmp.Or(writeStruct("cover", out, oldestCover, C.si_cover_lists{}), badStack, badTriangles, badImages); err != nil {
			return err
		}
		cover, err := triangulator.NewCover(in, items, at)
		if err != nil {
			return err
		}
		if err := cover.OrderByItem(); err != nil {
			return err
		}
		var arrays libraryArrays
		lists := C.si_cover_lists{
			point_count: C.size_t(len(cover.Points)), triangle_count: C.size_t(len(cover.Triangles)),
			points: (*C.double)(allocateCopy(&arrays, cover.Points)), items: (*C.int32_t)(allocateCopy(&arrays, cover.Items)),
			triangles: (*C.int32_t)(allocateCopy(&arrays, cover.Triangles)), neighbors: (*C.int32_t)(allocateCopy(&arrays, cover.Neighbors)),
			rows: (*C.int32_t)(allocateCopy(&arrays, cover.Rows)),
		}
		if err := arrays.check("the periodic padding"); err != nil {
			return err
		}
		return writeStruct("cover", out, oldestCover, lists)
	})
}

//export goFold
func goFold(box, points unsafe.Pointer, count uint, folded unsafe.Pointer) C.si_result {
	return status(func() error {
		period, badBox := slice[triangulator.Period]("box", box, 1)
		in, badPoints := slice[triangulator.Point]("points", points, count)
		out, badFolded := slice[triangulator.Point]("folded", folded, count)
		if err := cmp.Or(badBox, badPoints, badFolded); err != nil {
			return err
		}
		return triangulator.Fold(period[0], in, out)
	})
}
