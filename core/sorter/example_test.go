package sorter_test

import (
	"bytes"
	"fmt"
	"log"
	"math"
	"unsafe"

	"selfimprove/core/lifecycle"
	"selfimprove/core/modelfile"
	"selfimprove/core/sorter"
)

// bytesOf returns the memory of some floats, without a copy.
func bytesOf(values []float64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), 8*len(values))
}

// stackOf describes floats as a stack of that many instances.
func stackOf(rounds int, values []float64) sorter.Stack {
	shape := lifecycle.Shape{Rounds: rounds, Items: len(values) / rounds}
	return sorter.Stack{Shape: shape, Type: sorter.Float64, Data: bytesOf(values)}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func ExampleSorter_Sort() {
	s, err := sorter.New(lifecycle.Options{})
	check(err)

	values := []float64{3, math.NaN(), 1, 2}
	check(s.Sort(stackOf(1, values), false, bytesOf(values))) // in place
	fmt.Println(values)
	// Output: [1 2 3 NaN]
}

func ExampleSorter_Argsort() {
	s, err := sorter.New(lifecycle.Options{})
	check(err)

	temperatures := []float64{
		12.5, 9.0, 15.1, // three stations on Monday
		11.0, 11.8, 14.2, // and on Tuesday
	}
	warmestFirst := make([]int64, len(temperatures))
	check(s.Argsort(stackOf(2, temperatures), true, warmestFirst))
	fmt.Println(warmestFirst[:3], warmestFirst[3:])
	// Output: [2 0 1] [2 1 0]
}

func ExampleSorter_Rank() {
	s, err := sorter.New(lifecycle.Options{})
	check(err)

	ranks := make([]float64, 4)
	check(s.Rank(stackOf(1, []float64{20, 10, 20, math.NaN()}), false, sorter.Average, ranks))
	fmt.Println(ranks)
	// Output: [2.5 1 2.5 NaN]
}

func ExampleSorter_RankAs() {
	s, err := sorter.New(lifecycle.Options{})
	check(err)

	how, percentiles := sorter.Ranking{Ties: sorter.Max, Missing: sorter.First, Percent: true}, make([]float64, 4)
	check(s.RankAs(stackOf(1, []float64{20, 10, 20, math.NaN()}), how, percentiles))
	fmt.Println(percentiles)
	// Output: [1 0.5 1 0.25]
}

func ExampleSorter_QuantileBins() {
	s, err := sorter.New(lifecycle.Options{})
	check(err)

	terciles := make([]float64, 6)
	check(s.QuantileBins(stackOf(1, []float64{5, 80, 1, 13, 40, 8}), 3, terciles))
	fmt.Println(terciles)
	// Output: [0 2 0 1 2 1]
}

// This ranks the prices of a long table within each day.
func ExampleGroup() {
	day := []float64{2, 1, 2, 1, 2}
	price := []float64{30, 12, 10, 11, 20}

	buffer := lifecycle.Groups{Offsets: make([]int64, len(day)+1), Rows: make([]int64, len(day))}
	groups, err := sorter.Group([]sorter.Stack{stackOf(1, day)}, 0, buffer)
	check(err)
	fmt.Println("offsets", groups.Offsets, "rows", groups.Rows)

	s, err := sorter.New(lifecycle.Options{})
	check(err)
	byDay, ranks := s.By(groups), make([]float64, len(price))
	check(byDay.Rank(stackOf(1, price), false, sorter.Average, ranks))
	fmt.Println("ranks", ranks)
	// Output:
	// offsets [0 2 5] rows [1 3 0 2 4]
	// ranks [3 2 1 1 2]
}

// This trains a model, freezes it and saves it. The loaded model sorts new values by the order that it learned.
func Example_trainFreezeSave() {
	const sources = 10_000
	readings := func(day int) sorter.Stack { // each source stays near its own level
		values := make([]float64, sources)
		for i := range values {
			values[i] = float64(i*7919%sources) + math.Sin(float64(i+day))
		}
		return stackOf(1, values)
	}

	s, err := sorter.New(lifecycle.Options{})
	check(err)
	for day := range 5 {
		check(s.TrainAdd(readings(day)))
	}
	check(s.Freeze())
	var file bytes.Buffer
	check(s.Save(&file))

	loaded, err := modelfile.Load(&file, modelfile.Options{})
	check(err)
	check(loaded.(*sorter.Sorter).Argsort(readings(5), false, make([]int64, sources)))
	report := loaded.Report()
	fmt.Println(report.Phase, "after", report.Rounds, "rounds, and sorted by", report.Strategy)
	// Output: frozen after 5 rounds, and sorted by window
}
