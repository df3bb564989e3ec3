package main

// #include "selfimprove.h"
import "C"

import (
	"cmp"
	"unsafe"

	"selfimprove/core/triangulator"
)

//export goVoronoi
func goVoronoi(handle uintptr, stack *C.si_stack, region *C.si_region, cells *C.si_cells) C.si_result {
	return status(func() error {
		t, badModel := findKind[*triangulator.Triangulator](handle, "triangulator")
		in, badStack := readPoints(stack)
		within, badRegion := readRegion(region)
		c, badCells := readStruct("cells", cells, oldestCells)
		if err := cmp.Or(badModel, badStack, badRegion, badCells); err != nil {
			return err
		}
		out, err := readCells(c, in)
		if err != nil {
			return err
		}
		lists, err := t.Voronoi(in, within, out, triangulator.Wanted{Ridges: c.ridges != nil, Polygons: c.polygons != nil})
		if err != nil {
			return err
		}
		return writeLists(lists, in, c.ridges, c.polygons)
	})
}

// readCells views the caller's output buffers, and clears the structs of its ridges and polygons.
func readCells(c C.si_cells, in triangulator.Frames) (out triangulator.Cells, err error) {
	capacity, cells := uint(c.capacity), len(in.Points)
	// The per-cell results. A new one needs a line here, and nothing else in this package.
	badResults := cmp.Or(
		viewPerCell(&out.Areas, "cells->areas", c.areas, capacity, cells),
		viewPerCell(&out.Centroids, "cells->centroids", c.centroids, capacity, cells),
		viewPerCell(&out.Perimeters, "cells->perimeters", c.perimeters, capacity, cells),
		viewPerCell(&out.Sides, "cells->sides", c.sides, capacity, cells),
	)
	var badRidges, badPolygons, badWrapped error
	if c.ridges != nil {
		badRidges = writeStruct("cells->ridges", c.ridges, oldestRidges, C.si_ridges{})
	}
	if c.polygons != nil {
		badPolygons = writeStruct("cells->polygons", c.polygons, oldestPolygons, C.si_polygons{})
	}
	out.Wrapped, badWrapped = readWrapped(c.wrapped, c.lattices, capacity, uint(c.round_capacity), in)
	return out, cmp.Or(badResults, badRidges, badPolygons, badWrapped)
}

// viewPerCell sets result to a view of an optional output buffer that has a row for each cell.
func viewPerCell[Row any](result *[]Row, name string, buffer *C.double, capacity uint, cells int) (err error) {
	*result, err = optional[Row](name, unsafe.Pointer(buffer), capacity, cells)
	return err
}

// writeLists concatenates the ridges and polygons of all rounds into library-allocated arrays.
func writeLists(lists triangulator.Lists, in triangulator.Frames, ridges *C.si_ridges, polygons *C.si_polygons) error {
	var arrays libraryArrays
	var r C.si_ridges
	var p C.si_polygons
	if ridges != nil {
		r = joinRidges(&arrays, lists.Ridges, in.Periods != nil)
	}
	if polygons != nil {
		p = joinPolygons(&arrays, lists.Polygons, in.Items)
	}
	if err := arrays.check("the ridges or the polygons"); err != nil {
		return err
	}
	if ridges != nil {
		_ = writeStruct("", ridges, oldestRidges, r) // It cannot fail: goVoronoi has checked the struct.
	}
	if polygons != nil {
		_ = writeStruct("", polygons, oldestPolygons, p)
	}
	return nil
}

func joinRidges(arrays *libraryArrays, rounds []triangulator.Ridges, periodic bool) C.si_ridges {
	count := 0
	for _, r := range rounds {
		count += len(r.Pairs)
	}
	pairs, atPairs := allocate[[2]int32](arrays, count)
	lengths, atLengths := allocate[float64](arrays, count)
	offsets, atOffsets := allocate[int64](arrays, len(rounds)+1)
	var images []triangulator.Image
	var atImages unsafe.Pointer
	if periodic {
		images, atImages = allocate[triangulator.Image](arrays, count)
	}
	if !arrays.failed {
		offsets = append(offsets, 0)
		for _, r := range rounds {
			pairs, lengths, images = append(pairs, r.Pairs...), append(lengths, r.Lengths...), append(images, r.Images...)
			offsets = append(offsets, int64(len(pairs)))
		}
	}
	return C.si_ridges{
		count: C.size_t(count), pairs: (*C.int32_t)(atPairs), lengths: (*C.double)(atLengths),
		offsets: (*C.int64_t)(atOffsets), images: (*C.int32_t)(atImages),
	}
}

func joinPolygons(arrays *libraryArrays, rounds []triangulator.Polygons, items int) C.si_polygons {
	vertexCount, ringCount := 0, 0
	for _, p := range rounds {
		vertexCount, ringCount = vertexCount+len(p.Vertices), ringCount+len(p.Rings)-1
	}
	vertices, atVertices := allocate[triangulator.Point](arrays, vertexCount)
	rings, atRings := allocate[int64](arrays, ringCount+1)
	cells, atCells := allocate[int64](arrays, len(rounds)*items+1)
	if !arrays.failed {
		rings, cells = append(rings, 0), append(cells, 0)
		for _, p := range rounds {
			vertices, rings, cells = append(vertices, p.Vertices...), appendOffsets(rings, p.Rings), appendOffsets(cells, p.Cells)
		}
	}
	return C.si_polygons{
		vertex_count: C.size_t(vertexCount), ring_count: C.size_t(ringCount),
		vertices: (*C.double)(atVertices), ring_offsets: (*C.int64_t)(atRings), cell_offsets: (*C.int64_t)(atCells),
	}
}

// appendOffsets appends more, which starts at 0, shifted so that it starts where offsets ends.
func appendOffsets(offsets, more []int64) []int64 {
	end := offsets[len(offsets)-1]
	for _, offset := range more[1:] {
		offsets = append(offsets, end+offset)
	}
	return offsets
}

//export goBondOrder
func goBondOrder(stack *C.si_stack, ridges *C.si_ridges, k int32, flags uint32, order unsafe.Pointer, capacity uint) C.si_result {
	return status(func() error {
		in, badStack := readPoints(stack)
		c, badRidges := readStruct("ridges", ridges, oldestRidges)
		if err := cmp.Or(badStack, badRidges, checkFlags(flags, C.SI_WEIGHTED)); err != nil {
			return err
		}
		var all triangulator.Ridges
		var bad [5]error
		var offsets []int64
		var out []triangulator.Point
		all.Pairs, bad[0] = slice[[2]int32]("ridges->pairs", unsafe.Pointer(c.pairs), uint(c.count))
		if flags&C.SI_WEIGHTED != 0 {
			all.Lengths, bad[1] = slice[float64]("ridges->lengths", unsafe.Pointer(c.lengths), uint(c.count))
		}
		all.Images, bad[4] = optional[triangulator.Image]("ridges->images", unsafe.Pointer(c.images), uint(c.count), len(all.Pairs))
		offsets, bad[2] = readOffsets("ridges->offsets", c.offsets, uint(in.Instances()), uint(c.count))
		out, bad[3] = output[triangulator.Point]("order", order, capacity, len(in.Points))
		if err := cmp.Or(bad[:]...); err != nil {
			return err
		}
		return triangulator.BondOrder(in, func(round int) triangulator.Ridges {
			one := triangulator.Ridges{Pairs: all.Pairs[offsets[round]:offsets[round+1]]}
			if all.Lengths != nil {
				one.Lengths = all.Lengths[offsets[round]:offsets[round+1]]
			}
			if all.Images != nil {
				one.Images = all.Images[offsets[round]:offsets[round+1]]
			}
			return one
		}, int(k), out)
	})
}
