// Package keys maps values of every type to words that sort as the values do, and back, so that
// one set of kernels serves all types.
package keys

import (
	"math"
	"slices"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// A Format is a type of value, and a direction to sort it in. Values that tie have equal keys.
// Those that go last whatever the direction, NaN and NaT, have the key kernel.Absent. So does a
// 64-bit integer that goes last anyway.
type Format struct {
	layout kernel.Layout
	codec  kernel.Codec
}

// Signed is the ascending format of signed integers.
func Signed(layout kernel.Layout) Format { return Format{layout, kernel.Codec{Mask: -1}} }

// Unsigned is the ascending format of unsigned integers.
func Unsigned(layout kernel.Layout) Format {
	if layout == kernel.Int64 {
		return Format{layout, kernel.Codec{Mask: -1, Offset: math.MinInt64}}
	}
	return Format{layout, kernel.Codec{Mask: 1<<(8*layout.Width()) - 1}}
}

// Float is the ascending format of IEEE 754 numbers with that many bits of fraction.
func Float(layout kernel.Layout, fractionBits int) Format {
	magnitude := int64(1)<<(8*layout.Width()-1) - 1
	return Format{layout, kernel.Codec{Mask: magnitude, Infinity: magnitude >> fractionBits << fractionBits}}
}

// Time is the ascending format of 64-bit times. NaT is the least integer, and wraps around.
func Time() Format { return Format{kernel.Int64, kernel.Codec{Mask: -1, Offset: -1}} }

// Descending returns the reverse of an ascending format.
func (f Format) Descending() Format {
	if f == Time() {
		f = Signed(kernel.Int64) // the flip alone takes NaT to the end
	}
	f.codec.Flip = -1
	return f
}

// IsDescending tells the direction.
func (f Format) IsDescending() bool { return f.codec.Flip != 0 }

// Undirect changes present keys into ones that ascend, and are the same for both directions.
func (f Format) Undirect(keys []int64) {
	flip, step := f.codec.Flip, int64(0)
	if f == Time() {
		step = 1
	}
	for i := 0; i < len(keys) && flip|step != 0; i++ {
		keys[i] = keys[i] ^ flip + step
	}
}

// Width returns the bytes of a value.
func (f Format) Width() int { return f.layout.Width() }

// Encode fills dst with the keys of the values.
func (f Format) Encode(dst []int64, values []byte) kernel.Summary {
	return kernel.Encode(dst, values, f.layout, f.codec)
}

// IsInfinity tells whether the first of some values is +∞.
func (f Format) IsInfinity(values []byte) bool {
	switch f.layout {
	case kernel.Float16:
		return int64(mem.View[int16](values)[0]) == f.codec.Infinity
	case kernel.Float32:
		return int64(mem.View[int32](values)[0]) == f.codec.Infinity
	}
	return f.layout == kernel.Float64 && mem.View[int64](values)[0] == f.codec.Infinity
}

// Decode fills dst with the values in order, given their sorted keys without the absent ones.
// It overwrites the keys only if they share the space of dst.
func (f Format) Decode(dst []byte, sorted []int64, values []byte) {
	var zeros, positive int
	if f.codec.Infinity != 0 {
		zeros, _ = slices.BinarySearch(sorted, f.codec.Flip)
		positive, _ = slices.BinarySearch(sorted, f.codec.Flip+1)
	}
	kernel.Decode(dst, sorted, f.layout, f.codec)
	switch f.layout {
	case kernel.Int64:
		tail := mem.View[int64](dst)[len(sorted):]
		for i := range tail {
			tail[i] = kernel.Absent ^ f.codec.Flip - f.codec.Offset
		}
	case kernel.Float16:
		restore[int16](dst, values, f.codec, zeros, positive, len(sorted))
	case kernel.Float32:
		restore[int32](dst, values, f.codec, zeros, positive, len(sorted))
	case kernel.Float64:
		restore[int64](dst, values, f.codec, zeros, positive, len(sorted))
	}
}

// restore copies the floats whose keys do not tell their bits, zeros and NaNs, in input order.
func restore[T int16 | int32 | int64](dst, values []byte, c kernel.Codec, zeros, positive, nans int) {
	out, in := mem.View[T](dst), mem.View[T](values)
	for i := 0; zeros < positive; i++ {
		out[zeros] = in[i]
		zeros += count(int64(in[i])&c.Mask == 0)
	}
	for i := 0; nans < len(out); i++ {
		out[nans] = in[i]
		nans += count(int64(in[i])&c.Mask > c.Infinity)
	}
}

// Take fills dst with the values at the given indices.
func (f Format) Take(dst, values []byte, indices []int64) {
	switch f.Width() {
	case 1:
		take(dst, values, indices)
	case 2:
		take(mem.View[int16](dst), mem.View[int16](values), indices)
	case 4:
		take(mem.View[int32](dst), mem.View[int32](values), indices)
	default:
		take(mem.View[int64](dst), mem.View[int64](values), indices)
	}
}

func take[T any](dst, values []T, indices []int64) {
	dst = dst[:len(indices)]
	for i, index := range indices {
		dst[i] = values[index]
	}
}

// ListAbsent fills dst with the indices of the first absent keys.
func ListAbsent(dst, keys []int64) { list(dst, keys, true) }

// ListPresent fills dst with the indices of the first keys that are not absent.
func ListPresent(dst, keys []int64) { list(dst, keys, false) }

func list(dst, keys []int64, absent bool) {
	for i, found := 0, 0; found < len(dst); i++ {
		dst[found] = int64(i)
		found += count((keys[i] == kernel.Absent) == absent)
	}
}

// Compare orders two keys, without a branch.
func Compare(a, b int64) int { return count(a > b) - count(a < b) }

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
