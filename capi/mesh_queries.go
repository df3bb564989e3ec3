package main

// #include "selfimprove.h"
import "C"

import (
	"cmp"
	"math"
	"unsafe"

	"selfimprove/core/triangulator"
)

//export goIndexSize
func goIndexSize(mesh *C.si_mesh, count *C.size_t) C.si_result {
	return onMesh(mesh, func(m triangulator.Inquiry) error {
		if count == nil {
			return null("count")
		}
		size, err := m.IndexSize()
		*count = C.size_t(size)
		return err
	})
}

//export goBuildIndex
func goBuildIndex(mesh *C.si_mesh, index unsafe.Pointer, capacity uint) C.si_result {
	return onMesh(mesh, func(m triangulator.Inquiry) error {
		size, err := m.IndexSize()
		if err != nil {
			return err
		}
		out, err := output[int32]("index", index, capacity, size)
		if err != nil {
			return err
		}
		return m.BuildIndex(out)
	})
}

//export goSlivers
func goSlivers(mesh *C.si_mesh, slivers unsafe.Pointer, capacity uint) C.si_result {
	return onMesh(mesh, func(m triangulator.Inquiry) error {
		out, err := output[uint8]("slivers", slivers, capacity, len(m.Triangles))
		if err != nil {
			return err
		}
		return m.Slivers(out)
	})
}

//export goLocate
func goLocate(mesh *C.si_mesh, queries *C.si_queries, found unsafe.Pointer, capacity uint) C.si_result {
	return onMesh(mesh, func(m triangulator.Inquiry) error {
		in, badQueries := readQueries(queries, &m)
		out, badOut := output[int32]("found", found, capacity, len(in.Points))
		if err := cmp.Or(badQueries, badOut); err != nil {
			return err
		}
		return m.Locate(in, out)
	})
}

//export goWeights
func goWeights(mesh *C.si_mesh, queries *C.si_queries, vertices, weights unsafe.Pointer, capacity uint) C.si_result {
	return onMesh(mesh, func(m triangulator.Inquiry) error {
		in, badQueries := readQueries(queries, &m)
		outVertices, badVertices := output[[3]int32]("vertices", vertices, capacity, len(in.Points))
		outWeights, badWeights := output[[3]float64]("weights", weights, capacity, len(in.Points))
		if err := cmp.Or(badQueries, badVertices, badWeights); err != nil {
			return err
		}
		return m.Weights(in, outVertices, outWeights)
	})
}

//export goInterpolate
func goInterpolate(mesh *C.si_mesh, queries *C.si_queries, fields *C.si_fields, results unsafe.Pointer, capacity uint) C.si_result {
	return onMesh(mesh, func(m triangulator.Inquiry) error {
		in, badQueries := readQueries(queries, &m)
		values, _, badFields := readFields(fields)
		out, badOut := resultRows(results, capacity, len(in.Points), values)
		if err := cmp.Or(badQueries, badFields, badOut); err != nil {
			return err
		}
		return m.Interpolate(in, values, out)
	})
}

//export goApplyWeights
func goApplyWeights(vertices, weights unsafe.Pointer, count uint, fields *C.si_fields, results unsafe.Pointer, capacity uint) C.si_result {
	return status(func() error {
		inVertices, badVertices := slice[[3]int32]("vertices", vertices, count)
		inWeights, badWeights := slice[[3]float64]("weights", weights, count)
		values, points, badFields := readFields(fields)
		out, badOut := resultRows(results, capacity, len(inVertices), values)
		if err := cmp.Or(badVertices, badWeights, badFields, badOut); err != nil {
			return err
		}
		return triangulator.ApplyWeights(points, inVertices, inWeights, values, out)
	})
}

//export goInterpolateStack
func goInterpolateStack(meshes *C.si_meshes, stack *C.si_stack, flags uint32, queries *C.si_queries, fields *C.si_fields, results unsafe.Pointer, capacity uint) C.si_result {
	return status(func() error {
		m := triangulator.Inquiry{Vouched: flags&C.SI_VOUCHED != 0}
		frames, badStack := readPoints(stack)
		in, badQueries := readQueries(queries, &m)
		values, _, badFields := readFields(fields)
		if err := cmp.Or(badStack, badQueries, badFields, checkFlags(flags, C.SI_VOUCHED)); err != nil {
			return err
		}
		var solved triangulator.Meshes
		var badMeshes error
		if frames.Periods == nil {
			solved, badMeshes = readMeshes(meshes, frames)
		}
		out, badOut := resultRows(results, capacity, int(min(product(uint(frames.Instances()), uint(len(in.Points))), math.MaxInt)), values)
		if err := cmp.Or(badMeshes, badOut); err != nil {
			return err
		}
		return m.InterpolateFrames(frames, solved, in, values, out)
	})
}

// resultRows views the output buffer of an interpolation: a row of fields for each query point.
func resultRows(results unsafe.Pointer, capacity uint, queries int, fields triangulator.Fields) ([]float64, error) {
	return output[float64]("results", results, capacity, int(min(product(uint(queries), uint(fields.Count)), math.MaxInt)))
}
