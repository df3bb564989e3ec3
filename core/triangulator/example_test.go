package triangulator_test

import (
	"bytes"
	"fmt"
	"log"

	"selfimprove/core/lifecycle"
	"selfimprove/core/modelfile"
	"selfimprove/core/triangulator"
)

// A live model builds its first mesh from nothing, and repairs it when the points move.
func ExampleTriangulator_Delaunay() {
	model, err := triangulator.New(lifecycle.Options{})
	if err != nil {
		log.Fatal(err)
	}
	points := []triangulator.Point{{X: 0, Y: 0}, {X: 4, Y: 0}, {X: 4, Y: 4}, {X: 0, Y: 4}, {X: 2, Y: 1}}
	frame := triangulator.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: len(points)}, Points: points}
	triangles, counts := make([][3]int32, triangulator.MaxTriangles(len(points))), make([]int64, 1)
	for range 2 {
		if err := model.Delaunay(frame, triangles, counts); err != nil {
			log.Fatal(err)
		}
		fmt.Println(counts[0], "triangles by", model.Report().Strategy)
		points[4].Y += 0.5
	}
	// Output:
	// 4 triangles by general
	// 4 triangles by repair
}

// The cells of three points share a box between them.
func ExampleTriangulator_Voronoi() {
	model, err := triangulator.New(lifecycle.Options{})
	if err != nil {
		log.Fatal(err)
	}
	points := []triangulator.Point{{X: 1, Y: 1}, {X: 3, Y: 1}, {X: 1, Y: 3}}
	frame := triangulator.Frames{Stack: triangulator.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: len(points)}, Points: points}}
	within := triangulator.Region{Box: &triangulator.Box{Max: triangulator.Point{X: 4, Y: 4}}}
	cells := triangulator.Cells{Areas: make([]float64, len(points))}
	lists, err := model.Voronoi(frame, within, cells, triangulator.Wanted{Ridges: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("areas %.1f\n", cells.Areas)
	fmt.Printf("ridges %v of lengths %.2f\n", lists.Ridges[0].Pairs, lists.Ridges[0].Lengths)
	// Output:
	// areas [4.0 6.0 6.0]
	// ridges [[0 1] [0 2] [1 2]] of lengths [2.00 2.00 2.83]
}

// In a periodic box, points are wrapped into the box, and n of them have 2n triangles.
func ExampleTriangulator_Triangulate_periodic() {
	model, err := triangulator.New(lifecycle.Options{})
	if err != nil {
		log.Fatal(err)
	}
	points := []triangulator.Point{{X: 1, Y: 1}, {X: 7, Y: 2}, {X: 2, Y: -1}}
	frame := triangulator.Frames{
		Stack:   triangulator.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: len(points)}, Points: points},
		Periods: []triangulator.Period{{LX: 4, LY: 4}},
	}
	mesh := triangulator.Meshes{
		Triangles: make([][3]int32, frame.Stride()),
		Counts:    make([]int64, 1),
		Images:    make([][3]triangulator.Image, frame.Stride()),
		Wrapped:   triangulator.Wrapped{Points: make([]triangulator.Point, len(points))},
	}
	if err := model.Triangulate(frame, mesh); err != nil {
		log.Fatal(err)
	}
	fmt.Println(mesh.Counts[0], "triangles of", mesh.Points)
	// Output:
	// 6 triangles of [{1 1} {3 2} {2 3}]
}

// A model is trained on two frames, frozen and saved. The loaded copy repairs its very first mesh.
func ExampleTriangulator_Save() {
	model, err := triangulator.New(lifecycle.Options{})
	if err != nil {
		log.Fatal(err)
	}
	training := triangulator.Stack{Shape: lifecycle.Shape{Rounds: 2, Items: 4}, Points: []triangulator.Point{
		{X: 0, Y: 0}, {X: 4, Y: 0}, {X: 2, Y: 4}, {X: 2, Y: 1.0},
		{X: 0, Y: 0}, {X: 4, Y: 0}, {X: 2, Y: 4}, {X: 2, Y: 1.2},
	}}
	if err := model.TrainAdd(training); err != nil {
		log.Fatal(err)
	}
	if err := model.Freeze(); err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := model.Save(&file); err != nil {
		log.Fatal(err)
	}

	loaded, err := modelfile.Load(&file, modelfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	frame := triangulator.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: 4}, Points: training.Points[:4]}
	triangles, counts := make([][3]int32, triangulator.MaxTriangles(4)), make([]int64, 1)
	if err := loaded.(*triangulator.Triangulator).Delaunay(frame, triangles, counts); err != nil {
		log.Fatal(err)
	}
	fmt.Println(counts[0], "triangles by", loaded.Report().Strategy, "with a", loaded.Report().Phase, "model")
	// Output:
	// 3 triangles by repair with a frozen model
}
