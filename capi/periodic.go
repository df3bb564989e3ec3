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

// readTorus returns the periodic part of a mesh, or nil for a mesh of the plane.
func readTorus(c *C.si_mesh) (*triangulator.Torus, error) {
	if c.periodic == nil {
		return nil, nil
	}
	period, badBox := slice[triangulator.Period]("mesh->periodic", unsafe.Pointer(c.periodic), 1)
	images, badImages := slice[[3]triangulator.Image]("mesh->images", unsafe.Pointer(c.images), uint(c.triangle_count))
	cover, badCover := readCover(c.padding)
	if err := cmp.Or(badBox, badImages, badCover); err != nil {
		return nil, err
	}
	return &triangulator.Torus{Period: period[0], Images: images, Padding: cover}, nil
}

func readCover(p *C.si_cover_lists) (*triangulator.Cover, error) {
	if p == nil {
		return nil, nil
	}
	c, err := readStruct("mesh->padding", p, oldestCover)
	if err != nil {
		return nil, err
	}
	var cover triangulator.Cover
	var bad [5]error
	points, triangles := uint(c.point_count), uint(c.triangle_count)
	cover.Points, bad[0] = slice[triangulator.Point]("padding->points", unsafe.Pointer(c.points), points)
	cover.Items, bad[1] = slice[int32]("padding->items", unsafe.Pointer(c.items), points)
	cover.Triangles, bad[2] = slice[[3]int32]("padding->triangles", unsafe.Pointer(c.triangles), triangles)
	cover.Neighbors, bad[3] = slice[[3]int32]("padding->neighbors", unsafe.Pointer(c.neighbors), triangles)
	cover.Rows, bad[4] = slice[int32]("padding->rows", unsafe.Pointer(c.rows), triangles)
	return &cover, cmp.Or(bad[:]...)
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
		if in.Rounds != 1 || len(in.Periods) != 1 || in.Groups.Offsets != nil {
			return core.Errorf(core.ErrInvalid, "a periodic padding is of one round in a periodic box, and takes no groups")
		}
		m := triangulator.Inquiry{Torus: &triangulator.Torus{Period: in.Periods[0], Images: at}}
		m.Points, m.Triangles = in.Points, items
		cover, err := m.Pad()
		if err != nil {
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
