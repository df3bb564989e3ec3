package main

// #include "selfimprove.h"
import "C"

import (
	"cmp"
	"unsafe"

	"selfimprove/core"
	"selfimprove/core/triangulator"
)

// onMesh reads a mesh, runs body on it, and returns the outcome as a status code.
func onMesh(mesh *C.si_mesh, body func(m triangulator.Inquiry) error) C.si_result {
	return status(func() error {
		m, err := readMesh(mesh)
		if err != nil {
			return err
		}
		return body(m)
	})
}

func checkPlane(m triangulator.Inquiry) error {
	if m.Torus != nil {
		return core.Errorf(core.ErrInvalid, "this function takes no periodic mesh, which has no hull and gets its neighbours from si_triangulate")
	}
	return nil
}

//export goNeighbors
func goNeighbors(mesh *C.si_mesh, neighbors unsafe.Pointer, capacity uint) C.si_result {
	return onMesh(mesh, func(m triangulator.Inquiry) error {
		out, err := output[[3]int32]("neighbors", neighbors, capacity, len(m.Triangles))
		if err := cmp.Or(checkPlane(m), err); err != nil {
			return err
		}
		return triangulator.Neighbors(len(m.Points), m.Triangles, out)
	})
}

//export goHull
func goHull(mesh *C.si_mesh, hull unsafe.Pointer, capacity uint, count *C.size_t) C.si_result {
	return onMesh(mesh, func(m triangulator.Inquiry) error {
		if count == nil {
			return null("count")
		}
		out, err := output[int32]("hull", hull, capacity, len(m.Points))
		if err := cmp.Or(checkPlane(m), err); err != nil {
			return err
		}
		length, err := triangulator.Hull(m.Points, m.Triangles, out)
		*count = C.size_t(length)
		return err
	})
}

//export goRepresentatives
func goRepresentatives(mesh *C.si_mesh, kept unsafe.Pointer, capacity uint) C.si_result {
	return onMesh(mesh, func(m triangulator.Inquiry) error {
		out, err := output[int32]("kept", kept, capacity, len(m.Points))
		if err != nil {
			return err
		}
		return triangulator.Representatives(m.Points, out)
	})
}

//export goTransforms
func goTransforms(mesh *C.si_mesh, transforms unsafe.Pointer, capacity uint) C.si_result {
	return onMesh(mesh, func(m triangulator.Inquiry) error {
		out, err := output[[3][2]float64]("transforms", transforms, capacity, len(m.Triangles))
		if err != nil {
			return err
		}
		return m.Transforms(out)
	})
}

//export goVertexTriangles
func goVertexTriangles(mesh *C.si_mesh, triangles unsafe.Pointer, capacity uint) C.si_result {
	return onMesh(mesh, func(m triangulator.Inquiry) error {
		out, err := output[int32]("triangles", triangles, capacity, len(m.Points))
		if err != nil {
			return err
		}
		return m.VertexTriangles(out)
	})
}

//export goEdges
func goEdges(mesh *C.si_mesh, edges unsafe.Pointer, capacity uint, count *C.size_t) C.si_result {
	return listEdges(mesh, "edges", edges, capacity, count, triangulator.Inquiry.Edges)
}

//export goEdgeImages
func goEdgeImages(mesh *C.si_mesh, images unsafe.Pointer, capacity uint, count *C.size_t) C.si_result {
	return listEdges(mesh, "images", images, capacity, count, triangulator.Inquiry.EdgeImages)
}

// listEdges calls a function that writes a pair of numbers for each edge.
func listEdges(mesh *C.si_mesh, name string, pairs unsafe.Pointer, capacity uint, count *C.size_t, list func(triangulator.Inquiry, [][2]int32) (int, error)) C.si_result {
	return onMesh(mesh, func(m triangulator.Inquiry) error {
		if count == nil {
			return null("count")
		}
		out, err := output[[2]int32](name, pairs, capacity, maxEdges(m))
		if err != nil {
			return err
		}
		length, err := list(m, out)
		*count = C.size_t(length)
		return err
	})
}

//export goVertexNeighbors
func goVertexNeighbors(mesh *C.si_mesh, starts unsafe.Pointer, startsCapacity uint, joined unsafe.Pointer, joinedCapacity uint) C.si_result {
	return onMesh(mesh, func(m triangulator.Inquiry) error {
		outStarts, badStarts := output[int32]("starts", starts, startsCapacity, len(m.Points)+1)
		outJoined, badJoined := output[int32]("joined", joined, joinedCapacity, 2*maxEdges(m))
		if err := cmp.Or(badStarts, badJoined); err != nil {
			return err
		}
		return m.VertexNeighbors(outStarts, outJoined)
	})
}

func maxEdges(m triangulator.Inquiry) int {
	if m.Torus != nil {
		return 3 * len(m.Triangles) / 2
	}
	return triangulator.MaxEdges(len(m.Points), len(m.Triangles))
}

//export goVoronoiAreas
func goVoronoiAreas(mesh *C.si_mesh, box, areas unsafe.Pointer, capacity uint) C.si_result {
	return onMesh(mesh, func(m triangulator.Inquiry) error {
		out, err := output[float64]("areas", areas, capacity, len(m.Points))
		if err != nil {
			return err
		}
		within, err := readBox(box)
		if err != nil {
			return err
		}
		return m.VoronoiAreas(within, out)
	})
}
