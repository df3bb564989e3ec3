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
		var out triangulator.Cells
		var bad [7]error
		room := uint(c.capacity)
		out.Areas, bad[0] = optional[float64]("cells->areas", unsafe.Pointer(c.areas), room, len(in.Points))
		out.Centroids, bad[1] = optional[triangulator.Point]("cells->centroids", unsafe.Pointer(c.centroids), room, len(in.Points))
		out.Perimeters, bad[2] = optional[float64]("cells->perimeters", unsafe.Pointer(c.perimeters), room, len(in.Points))
		out.Sides, bad[3] = optional[float64]("cells->sides", unsafe.Pointer(c.sides), room, len(in.Points))
		out.Wrapped, bad[6] = readWrapped(c.wrapped, c.lattices, room, uint(c.round_capacity), in)
		if c.ridges != nil {
			bad[4] = writeStruct("cells->ridges", c.ridges, oldestRidges, C.si_ridges{})
		}
		if c.polygons != nil {
			bad[5] = writeStruct("cells->polygons", c.polygons, oldestPolygons, C.si_polygons{})
		}
		if err := cmp.Or(bad[:]...); err != nil {
			return err
		}
		lists, err := t.Voronoi(in, within, out, triangulator.Wanted{Ridges: c.ridges != nil, Polygons: c.polygons != nil})
		if err != nil {
			return err
		}
		return handOver(lists, in, c.ridges, c.polygons)
	})
}

// handOver joins the lists of all rounds in memory that the caller will own.
func handOver(lists triangulator.Lists, in triangulator.Frames, ridges *C.si_ridges, polygons *C.si_polygons) error {
	var gift gift
	var r C.si_ridges
	var p C.si_polygons
	if ridges != nil {
		r = joinRidges(&gift, lists.Ridges, in.Periods != nil)
	}
	if polygons != nil {
		p = joinPolygons(&gift, lists.Polygons, in.Items)
	}
	if err := gift.settle("the ridges or the polygons"); err != nil {
		return err
	}
	if ridges != nil {
		_ = writeStruct("", ridges, oldestRidges, r) // It has been written once.
	}
	if polygons != nil {
		_ = writeStruct("", polygons, oldestPolygons, p)
	}
	return nil
}

func joinRidges(g *gift, rounds []triangulator.Ridges, periodic bool) C.si_ridges {
	count := 0
	for _, r := range rounds {
		count += len(r.Pairs)
	}
	pairs, atPairs := give[[2]int32](g, count)
	lengths, atLengths := give[float64](g, count)
	offsets, atOffsets := give[int64](g, len(rounds)+1)
	var images []triangulator.Image
	var atImages unsafe.Pointer
	if periodic {
		images, atImages = give[triangulator.Image](g, count)
	}
	if !g.refused {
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

func joinPolygons(g *gift, rounds []triangulator.Polygons, items int) C.si_polygons {
	vertexCount, ringCount := 0, 0
	for _, p := range rounds {
		vertexCount, ringCount = vertexCount+len(p.Vertices), ringCount+len(p.Rings)-1
	}
	vertices, atVertices := give[triangulator.Point](g, vertexCount)
	rings, atRings := give[int64](g, ringCount+1)
	cells, atCells := give[int64](g, len(rounds)*items+1)
	if !g.refused {
		rings, cells = append(rings, 0), append(cells, 0)
		for _, p := range rounds {
			vertices, rings, cells = append(vertices, p.Vertices...), continued(rings, p.Rings), continued(cells, p.Cells)
		}
	}
	return C.si_polygons{
		vertex_count: C.size_t(vertexCount), ring_count: C.size_t(ringCount),
		vertices: (*C.double)(atVertices), ring_offsets: (*C.int64_t)(atRings), cell_offsets: (*C.int64_t)(atCells),
	}
}

// continued appends offsets that start from 0 to others, so that they start where those end.
func continued(offsets, more []int64) []int64 {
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
