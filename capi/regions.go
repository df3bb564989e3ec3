package main

// #include "selfimprove.h"
import "C"

import (
	"cmp"
	"slices"
	"unsafe"

	"selfimprove/core"
	"selfimprove/core/triangulator"
)

func readRegion(p *C.si_region) (r triangulator.Region, err error) {
	if p == nil {
		return r, nil
	}
	c, err := readStruct("within", p, oldestRegion)
	if err != nil {
		return r, err
	}
	r.Box, err = readBox(unsafe.Pointer(c.box))
	if err != nil || r.Box != nil && c.vertex_count == 0 {
		return r, err
	}
	var bad [3]error
	r.Vertices, bad[0] = slice[triangulator.Point]("within->vertices", unsafe.Pointer(c.vertices), uint(c.vertex_count))
	r.Rings, r.Polygons = []int64{0, int64(c.vertex_count)}, nil
	if c.ring_offsets != nil {
		r.Rings, bad[1] = slice[int64]("within->ring_offsets", unsafe.Pointer(c.ring_offsets), min(uint(c.ring_count), addressable)+1)
	}
	if c.polygon_offsets != nil {
		r.Polygons, bad[2] = slice[int64]("within->polygon_offsets", unsafe.Pointer(c.polygon_offsets), min(uint(c.polygon_count), addressable)+1)
	}
	return r, cmp.Or(bad[:]...)
}

func readBox(p unsafe.Pointer) (*triangulator.Box, error) {
	boxes, err := optional[triangulator.Box]("box", p, 1, 1)
	if len(boxes) == 0 {
		return nil, err
	}
	return &boxes[0], nil
}

// readOffsets views the parts+1 offsets that cut an array of length whole into parts, and checks
// them.
func readOffsets(name string, p *C.int64_t, parts, whole uint) ([]int64, error) {
	offsets, err := slice[int64](name, unsafe.Pointer(p), min(parts, addressable)+1)
	if err == nil && (offsets[0] < 0 || !slices.IsSorted(offsets) || uint(offsets[parts]) > whole) {
		err = core.Errorf(core.ErrInvalid, "%s must ascend, from 0 or more to at most %d", name, whole)
	}
	return offsets, err
}
