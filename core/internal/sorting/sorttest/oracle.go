package sorttest

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"selfimprove/core/internal/mem"
	"selfimprove/core/sorter"
)

func half(bits uint16) float64 {
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	value := math.Ldexp(1024+fraction, exponent-25)
	switch {
	case exponent == 0:
		value = math.Ldexp(fraction, -24)
	case exponent == 31 && fraction > 0:
		value = math.NaN()
	}
	return math.Copysign(value, float64(int16(bits)))
}

func stableOrder[T cmp.Ordered](values []T, descending bool, last func(T) bool) []int64 {
	var present, absent []int64
	for i, v := range values {
		if v != v || last != nil && last(v) {
			absent = append(absent, int64(i))
		} else {
			present = append(present, int64(i))
		}
	}
	slices.SortFunc(present, func(i, j int64) int {
		switch {
		case values[i] == values[j]:
			return int(i - j)
		case values[i] < values[j] != descending:
			return -1
		}
		return 1
	})
	return append(present, absent...)
}

// Oracle sorts one instance by comparing its values.
func Oracle(in sorter.Stack, data []byte, descending bool) []int64 {
	switch in.Type {
	case sorter.Bytes, sorter.Unicode:
		return stringOracle(in, data, descending)
	case sorter.Bool, sorter.Uint8:
		return stableOrder(data, descending, nil)
	case sorter.Int8:
		return stableOrder(mem.View[int8](data), descending, nil)
	case sorter.Int16:
		return stableOrder(mem.View[int16](data), descending, nil)
	case sorter.Int32:
		return stableOrder(mem.View[int32](data), descending, nil)
	case sorter.Int64:
		return stableOrder(mem.View[int64](data), descending, nil)
	case sorter.Uint16:
		return stableOrder(mem.View[uint16](data), descending, nil)
	case sorter.Uint32:
		return stableOrder(mem.View[uint32](data), descending, nil)
	case sorter.Uint64:
		return stableOrder(mem.View[uint64](data), descending, nil)
	case sorter.Float16:
		bits := mem.View[uint16](data)
		return stableOrder(Fill(len(bits), func(i int) float64 { return half(bits[i]) }), descending, nil)
	case sorter.Float32:
		return stableOrder(mem.View[float32](data), descending, nil)
	case sorter.Float64:
		return stableOrder(mem.View[float64](data), descending, nil)
	}
	return stableOrder(mem.View[int64](data), descending, func(v int64) bool { return v == math.MinInt64 })
}

// stringOracle turns each character's most significant byte to the front, and compares bytes.
func stringOracle(in sorter.Stack, data []byte, descending bool) []int64 {
	var spelled []string
	for value := range slices.Chunk(bytes.Clone(data), in.Size) {
		for char := range slices.Chunk(value, charSize(in.Type)) {
			slices.Reverse(char)
		}
		spelled = append(spelled, string(value))
	}
	return stableOrder(spelled, descending, nil)
}

func charSize(t sorter.Type) int {
	if t == sorter.Unicode {
		return 4
	}
	return 1
}
