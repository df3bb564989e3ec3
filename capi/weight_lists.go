package main

// #include "selfimprove.h"
import "C"

import (
	"cmp"
	"unsafe"

	"selfimprove/core/triangulator"
)

//export goListWeights
func goListWeights(mesh *C.si_mesh, queries *C.si_queries, lists *C.si_weight_lists) C.si_result {
	return status(func() error {
		badLists := writeStruct("lists", lists, oldestWeightLists, C.si_weight_lists{})
		m, badMesh := readMesh(mesh)
		in, badQueries := readQueries(queries, &m)
		if err := cmp.Or(badLists, badMesh, badQueries); err != nil {
			return err
		}
		runs, err := m.ListWeights(in)
		if err != nil {
			return err
		}
		joined, err := joinWeights(runs, len(in.Points))
		if err != nil {
			return err
		}
		return writeStruct("lists", lists, oldestWeightLists, joined)
	})
}

// joinWeights copies the runs to memory that the caller will own: all of it, or none.
func joinWeights(runs []triangulator.WeightLists, queries int) (C.si_weight_lists, error) {
	count := 0
	for _, run := range runs {
		count += len(run.Vertices)
	}
	var arrays libraryArrays
	offsets, atOffsets := allocate[int64](&arrays, queries+1)
	vertices, atVertices := allocate[int32](&arrays, count)
	weights, atWeights := allocate[float64](&arrays, count)
	if err := arrays.check("the weights"); err != nil {
		return C.si_weight_lists{}, err
	}
	offsets = append(offsets, 0)
	for _, run := range runs {
		offsets, vertices, weights = appendOffsets(offsets, run.Offsets), append(vertices, run.Vertices...), append(weights, run.Weights...)
	}
	return C.si_weight_lists{
		query_count: C.size_t(queries), count: C.size_t(count),
		offsets: (*C.int64_t)(atOffsets), vertices: (*C.int32_t)(atVertices), weights: (*C.double)(atWeights),
	}, nil
}

//export goApplyWeightLists
func goApplyWeightLists(lists *C.si_weight_lists, fields *C.si_fields, results unsafe.Pointer, capacity uint) C.si_result {
	return status(func() error {
		c, err := readStruct("lists", lists, oldestWeightLists)
		if err != nil {
			return err
		}
		var in triangulator.WeightLists
		var bad [3]error
		in.Offsets, bad[0] = slice[int64]("lists->offsets", unsafe.Pointer(c.offsets), min(uint(c.query_count), addressable)+1)
		in.Vertices, bad[1] = slice[int32]("lists->vertices", unsafe.Pointer(c.vertices), uint(c.count))
		in.Weights, bad[2] = slice[float64]("lists->weights", unsafe.Pointer(c.weights), uint(c.count))
		values, points, badFields := readFields(fields)
		out, badOut := resultRows(results, capacity, max(len(in.Offsets)-1, 0), values)
		if err := cmp.Or(cmp.Or(bad[:]...), badFields, badOut); err != nil {
			return err
		}
		return in.Apply(points, values, out)
	})
}
