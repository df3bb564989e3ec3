package kernel

import (
	"math"
	"unsafe"

	"selfimprove/core/internal/mem"
)

// A Layout is how a value lies in memory: as a two's complement integer, or as a float.
type Layout int

const (
	Int8 Layout = iota
	Int16
	Int32
	Int64
	Float16
	Float32
	Float64
	layouts
)

// Width returns the bytes of a value.
func (l Layout) Width() int { return [layouts]int{1, 2, 4, 8, 2, 4, 8}[l] }

// A Codec maps values to keys: signed integers that sort in the wanted order. Let raw be the bits
// of a value, sign-extended. An integer's key is ((raw & Mask) + Offset) ^ Flip. A float's key is
// ±(raw & Mask) ^ Flip, with the float's sign, or Absent if raw & Mask is above Infinity.
type Codec = struct{ Mask, Infinity, Offset, Flip int64 }

// A Summary describes keys. Min and End − 1 are the extremes of those that are not Absent, and
// Bits is the union of their raw bits.
type Summary = struct {
	Min, End, Bits int64
	Absent         int
}

var noKeys = Summary{Min: math.MaxInt64, End: math.MinInt64}

// Join returns the summary of two sets of keys.
func Join(a, b Summary) Summary {
	return Summary{min(a.Min, b.Min), max(a.End, b.End), a.Bits | b.Bits, a.Absent + b.Absent}
}

// Encode fills dst with the keys of the values in src, which is aligned for them.
func Encode(dst []int64, src []byte, layout Layout, c Codec) Summary {
	all, width := noKeys, layout.Width()
	for len(dst) > 0 {
		form, n := active.encode[layout], whole(len(dst))
		if n == 0 {
			form, n = encodePortable[layout], len(dst)
		}
		all = Join(all, form(dst[:n], src[:n*width:len(src)], c))
		dst, src = dst[n:], src[n*width:]
	}
	return all
}

// Decode undoes Encode, except that a float zero loses its sign and a NaN all its bits.
func Decode(dst []byte, keys []int64, layout Layout, c Codec) {
	for width := layout.Width(); len(keys) > 0; {
		form, n := active.decode[layout], whole(len(keys))
		if form == nil || n == 0 {
			form, n = decodePortable[layout], len(keys)
		}
		form(dst[:n*width:len(dst)], keys[:n], c)
		dst, keys = dst[n*width:], keys[n:]
	}
}

// EncodeNarrow maps 32-bit values straight to 32-bit keys, and counts the keys that are MaxInt32.
// It uses the low 32 bits of each field of the codec. A value's key is ±(raw & Mask) ^ Flip,
// negated if the mask clears its sign bit, or MaxInt32 if raw & Mask is above Infinity. The slices
// must not overlap.
func EncodeNarrow(dst, src []int32, c Codec) (absent int) {
	for n := whole(len(src)); n > 0; n = whole(len(src)) {
		absent += active.encode32(dst[:n:len(dst)], src[:n], c)
		dst, src = dst[n:], src[n:]
	}
	return absent + encodeNarrowPortable(dst, src, c)
}

func encodeNarrowPortable(dst, src []int32, c Codec) (absent int) {
	for i, raw := range src {
		magnitude, sign := raw&int32(c.Mask), raw&^int32(c.Mask)>>31
		word := (magnitude ^ sign - sign) ^ int32(c.Flip)
		if magnitude > int32(c.Infinity) {
			word = math.MaxInt32
		}
		dst[i] = word
		if word == math.MaxInt32 {
			absent++
		}
	}
	return absent
}

// DecodeNarrow undoes EncodeNarrow, with the same losses as Decode. The slices may be the same.
func DecodeNarrow(dst, words []int32, c Codec) {
	for n := whole(len(words)); n > 0; n = whole(len(words)) {
		active.decode32(dst[:n:len(dst)], words[:n], c)
		dst, words = dst[n:], words[n:]
	}
	decodeNarrowPortable(dst, words, c)
}

func decodeNarrowPortable(dst, words []int32, c Codec) {
	for i, word := range words {
		word ^= int32(c.Flip)
		sign := word &^ int32(c.Mask) >> 31
		dst[i] = (word ^ sign - sign) + sign<<31
	}
}

// Between sets bit i if the magnitude of float i, as an integer, is above low and at most high, for the
// first TiedSpan floats. Both bounds fit the type, and low is the lesser.
func Between[T int16 | int32 | int64](floats []T, low, high int64) uint64 {
	switch size := unsafe.Sizeof(T(0)); {
	case len(floats) < TiedSpan || size == 2:
		return betweenPortable(floats[:min(len(floats), TiedSpan)], low, high)
	case size == 4:
		return active.narrow.between(mem.View[int32](floats[:TiedSpan]), low, high)
	}
	return active.wide.between(mem.View[int64](floats[:TiedSpan]), low, high)
}

func betweenPortable[T integer](floats []T, low, high int64) (found uint64) {
	for i, raw := range floats {
		var bit uint64
		if magnitude := int64(raw) & (1<<(8*unsafe.Sizeof(raw)-1) - 1); uint64(magnitude-low-1) < uint64(high-low) {
			bit = 1
		}
		found |= bit << (i & 63)
	}
	return found
}

type integer interface{ int8 | int16 | int32 | int64 }

var encodePortable = [layouts]func([]int64, []byte, Codec) Summary{
	encodeInt[int8], encodeInt[int16], encodeInt[int32], encodeInt[int64],
	encodeFloat[int16], encodeFloat[int32], encodeFloat[int64],
}

var decodePortable = [layouts]func([]byte, []int64, Codec){
	decodeInt[int8], decodeInt[int16], decodeInt[int32], decodeInt[int64],
	decodeFloat[int16], decodeFloat[int32], decodeFloat[int64],
}

func including(s Summary, key, raw int64) Summary {
	if key == Absent {
		s.Absent++
		return s
	}
	return Summary{min(s.Min, key), max(s.End, key+1), s.Bits | raw, s.Absent}
}

func encodeInt[T integer](dst []int64, src []byte, c Codec) Summary {
	s := noKeys
	for i, raw := range mem.View[T](src) {
		dst[i] = (int64(raw)&c.Mask + c.Offset) ^ c.Flip
		s = including(s, dst[i], int64(raw))
	}
	return s
}

func encodeFloat[T integer](dst []int64, src []byte, c Codec) Summary {
	s := noKeys
	for i, raw := range mem.View[T](src) {
		magnitude, sign := int64(raw)&c.Mask, int64(raw)>>63
		key := (magnitude ^ sign - sign) ^ c.Flip
		if magnitude > c.Infinity {
			key = Absent
		}
		dst[i], s = key, including(s, key, int64(raw))
	}
	return s
}

func decodeInt[T integer](dst []byte, keys []int64, c Codec) {
	values := mem.View[T](dst)
	for i, key := range keys {
		values[i] = T(key ^ c.Flip - c.Offset)
	}
}

func decodeFloat[T integer](dst []byte, keys []int64, c Codec) {
	values, signBit := mem.View[T](dst), int64(1)<<(8*unsafe.Sizeof(T(0))-1)
	for i, key := range keys {
		key ^= c.Flip
		if key < 0 {
			key = signBit - key
		}
		values[i] = T(key)
	}
}
