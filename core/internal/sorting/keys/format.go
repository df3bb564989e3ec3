// Package keys maps values of every type to integers that sort as the values do, and back, so that
// one set of kernels serves all types.
//
// A key is the 64-bit integer that stands for one value. A word is what gets sorted: either the key alone, or
// the key and the index of its item packed together. A narrow word has 32 bits.
package keys

import (
	"math"
	"math/bits"
	"slices"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// A Format is a type of value, and a direction to sort it in. Values that tie have equal keys.
// Those that go last whatever the direction, NaN and NaT, have the key kernel.Absent. So does the one
// 64-bit integer that comes last in the order.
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

// Time is the ascending format of 64-bit times. NaT is the least integer, so subtracting 1 wraps it around to the end.
func Time() Format { return Format{kernel.Int64, kernel.Codec{Mask: -1, Offset: -1}} }

// Descending returns the reverse of an ascending format.
func (f Format) Descending() Format {
	if f == Time() {
		f = Signed(kernel.Int64) // inverting the bits already moves NaT to the end
	}
	f.codec.Flip = -1
	return f
}

// IsDescending reports whether the largest value comes first.
func (f Format) IsDescending() bool { return f.codec.Flip != 0 }

// MakeAscending converts present keys into ascending ones, which are the same whatever the direction of f.
func (f Format) MakeAscending(keys []int64) {
	flip, step := f.codec.Flip, int64(0)
	if f == Time() {
		step = 1
	}
	for i := 0; i < len(keys) && flip|step != 0; i++ {
		keys[i] = keys[i] ^ flip + step
	}
}

// Reverse converts keys to the other direction, given their ascending format. Absent keys stay absent. It fails,
// and leaves the keys half converted, if a present key would turn into kernel.Absent.
func (f Format) Reverse(keys []int64) (done bool) {
	var step int64
	if f == Time() { // its ascending keys are one less than the times, which moves NaT to the end
		step = 1
	}
	for i, key := range keys {
		if key == kernel.Absent {
			continue
		}
		keys[i] = ^(key + step)
		if keys[i] == kernel.Absent {
			return false
		}
	}
	return true
}

// HasNaN reports whether the type of an ascending format has NaN or NaT.
func (f Format) HasNaN() bool { return f.codec.Infinity != 0 || f == Time() }

// Width returns the bytes of a value.
func (f Format) Width() int { return f.layout.Width() }

// Encode fills dst with the keys of the values.
func (f Format) Encode(dst []int64, values []byte) kernel.Summary {
	return kernel.Encode(dst, values, f.layout, f.codec)
}

// Digits reports whether the values are integers of one or two bytes. Their order is then that of their
// bits XOR the flip, as unsigned numbers.
func (f Format) Digits() (flip int64, small bool) {
	flip = f.codec.Flip
	if f.codec.Mask == -1 {
		flip ^= 1 << (8*f.Width() - 1)
	}
	return flip, f.layout <= kernel.Int16
}

// narrow returns the codec of the narrow words of 32-bit values, and the key of the word 0.
func (f Format) narrow() (c kernel.Codec, origin int64) {
	c = f.codec
	switch {
	case f.layout == kernel.Float32:
	case c.Mask == -1:
		c.Infinity = math.MaxInt32
	default: // unsigned
		c, origin = kernel.Codec{Mask: -1, Infinity: math.MaxInt32, Flip: c.Flip ^ math.MinInt32}, (1+2*c.Flip)<<31
	}
	return c, origin
}

// EncodeNarrow fills dst with the narrow words of values of 32 bits. The words have no indices.
func (f Format) EncodeNarrow(dst []int32, values []byte) (p Packing, absent int) {
	c, origin := f.narrow()
	return Packing{origin: origin + math.MinInt32, last: origin + math.MaxInt32 - 1}, kernel.EncodeNarrow(dst, mem.View[int32](values), c)
}

// DecodeNarrow is Decode for the words of EncodeNarrow.
func (f Format) DecodeNarrow(dst []byte, sorted []int32, values []byte) {
	c, _ := f.narrow()
	zeros, positive := zerosOf(f, sorted)
	out := mem.View[int32](dst)
	kernel.DecodeNarrow(out, sorted, c)
	if f.layout == kernel.Float32 {
		restoreBits[int32](dst, values, c, zeros, positive, len(sorted))
		return
	}
	for i := len(sorted); i < len(out); i++ {
		out[i] = math.MaxInt32 ^ int32(c.Flip)
	}
}

// zerosOf returns where the zeros of floats start and end among sorted keys.
func zerosOf[W kernel.Word](f Format, sorted []W) (from, to int) {
	if zero := W(f.codec.Flip); f.codec.Infinity != 0 && len(sorted) > 0 && sorted[0] <= zero && zero <= sorted[len(sorted)-1] {
		from, _ = slices.BinarySearch(sorted, zero)
		to, _ = slices.BinarySearch(sorted, zero+1)
	}
	return from, to
}

// DecodePlain is Decode for present keys in any order. It returns false if a key is that of a floating-point
// zero, which does not say whether the value was 0 or −0.
func (f Format) DecodePlain(dst []byte, keys []int64) (done bool) {
	if f.codec.Infinity != 0 && slices.Contains(keys, f.codec.Flip) {
		return false
	}
	kernel.Decode(dst, keys, f.layout, f.codec)
	return true
}

// IsInfinity reports whether the first of the values is +∞.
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
	zeros, positive := zerosOf(f, sorted)
	kernel.Decode(dst, sorted, f.layout, f.codec)
	switch f.layout {
	case kernel.Int64:
		tail := mem.View[int64](dst)[len(sorted):]
		for i := range tail {
			tail[i] = kernel.Absent ^ f.codec.Flip - f.codec.Offset
		}
	case kernel.Float16:
		restoreBits[int16](dst, values, f.codec, zeros, positive, len(sorted))
	case kernel.Float32:
		restoreBits[int32](dst, values, f.codec, zeros, positive, len(sorted))
	case kernel.Float64:
		restoreBits[int64](dst, values, f.codec, zeros, positive, len(sorted))
	}
}

// restoreBits copies zeros and NaNs from the input, in input order, because their keys lose their signs and payloads.
// The zeros go to the positions from zeros up to positive, and the NaNs to those from nans on.
func restoreBits[T int16 | int32 | int64](dst, values []byte, c kernel.Codec, zeros, positive, nans int) {
	out, in := mem.View[T](dst), mem.View[T](values)
	copyBetween(out[zeros:positive], in, -1, 0)
	copyBetween(out[nans:], in, c.Infinity, c.Mask)
}

// copyBetween fills dst with the first floats whose magnitudes are above low, and at most high.
func copyBetween[T int16 | int32 | int64](dst, floats []T, low, high int64) {
	for first, found := 0, 0; found < len(dst); first += kernel.TiedSpan {
		for chosen := kernel.Between(floats[first:], low, high); chosen != 0; {
			// Such floats tend to come in runs. Adding the lowest set bit carries through the first run, and clears it.
			start, rest := bits.TrailingZeros64(chosen), chosen&(chosen+chosen&-chosen)
			if run := chosen ^ rest; run&(run-1) == 0 {
				dst[found] = floats[first+start]
				found++
			} else {
				found += copy(dst[found:], floats[first+start:first+bits.Len64(run)])
			}
			chosen = rest
		}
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

// ListAbsent fills dst with the indices of the first absent keys, where the first key has the index origin.
func ListAbsent(dst, keys []int64, origin int) { list(dst, keys, origin, true) }

// ListPresent fills dst with the indices of the first keys that are not absent.
func ListPresent(dst, keys []int64) { list(dst, keys, 0, false) }

var allAbsent = slices.Repeat([]int64{kernel.Absent}, kernel.TiedSpan)

func list(dst, keys []int64, origin int, absent bool) {
	for first, found := 0, 0; found < len(dst); first += kernel.TiedSpan {
		chosen := kernel.Equal(keys[first:], allAbsent)
		if !absent {
			chosen = ^chosen
		}
		for ; chosen != 0 && found < len(dst); chosen &= chosen - 1 {
			dst[found] = int64(origin + first + bits.TrailingZeros64(chosen))
			found++
		}
	}
}

// Compare orders two keys, without a branch.
func Compare(a, b int64) int { return oneIf(a > b) - oneIf(a < b) }

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
