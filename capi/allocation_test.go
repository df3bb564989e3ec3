//go:build !race

// The race detector makes pools drop their contents, so solvers allocate under it.

package main

import (
	"math/rand/v2"
	"testing"
	"unsafe"
)

// newArgument returns a zero value of a C struct, whose type a test file cannot name.
func newArgument[T, R any](func(*T) (R, error)) *T { return new(T) }

func TestWarmCallsAllocateNothing(t *testing.T) {
	const items, float64Type, pointType = 500, 12, 64
	random := rand.New(rand.NewPCG(1, 2))
	numbers := make([]float64, 2*items)
	for i := range numbers {
		numbers[i] = random.Float64()
	}
	values := newArgument(readStack)
	values.size, values._type, values.rounds, values.items = oldestStack, float64Type, 1, items
	values.data = unsafe.Pointer(&numbers[0])
	points := *values
	points._type = pointType

	var sorter, triangulator uintptr
	if goSorterNew(nil, &sorter) != 0 || goTriangulatorNew(nil, &triangulator) != 0 {
		t.Fatal("cannot make the models")
	}
	out, count := unsafe.Pointer(new([3 * items]int64)), unsafe.Pointer(new(int64))
	for name, call := range map[string]func() bool{
		"sort":     func() bool { return goSort(sorter, values, 0, out, items) == 0 },
		"argsort":  func() bool { return goArgsort(sorter, values, 0, out, items) == 0 },
		"delaunay": func() bool { return goDelaunay(triangulator, &points, out, 2*items, count, 1) == 0 },
	} {
		for range 20 {
			if !call() {
				t.Fatalf("%s failed", name)
			}
		}
		if allocations := testing.AllocsPerRun(20, func() { call() }); allocations != 0 {
			t.Errorf("%s makes %v allocations a call", name, allocations)
		}
	}
}
