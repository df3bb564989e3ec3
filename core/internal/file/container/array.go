package container

import (
	"unsafe"

	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// An Integer is the element type of an array in memory. A file stores only the values, not the
// type.
type Integer interface{ int8 | int16 | int32 | int64 }

// A Coding is a way to store an array. It affects only size and speed, and Get reads all of them.
type Coding int

const (
	Packed   Coding = iota - 1 // in bit fields, the quickest to read: for indices in no order
	Bytewise                   // in byte planes, which zstd can compress
	Steps                      // differences in byte planes: for integers near the one before
	pairwise                   // differences from two positions back: for x and y in turn
)

// Put stores an array.
func Put[T Integer](w *Writer, values []T, coding Coding) *schema.ArrayT {
	return PutEach(w, len(values), coding, func(i int) T { return values[i] })
}

// PutEach stores the array of value(0) to value(length-1). T must be as wide as the type that
// Get will be asked for.
func PutEach[T Integer](w *Writer, length int, coding Coding, value func(i int) T) *schema.ArrayT {
	if length == 0 {
		return nil
	}
	array, lag := &schema.ArrayT{FirstBlock: w.blocks, Length: int64(length)}, int(max(coding, 0))
	for from := 0; from < length; from += w.ChunkLength {
		w.stored = mem.Sized(w.stored, min(w.ChunkLength, length-from))
		for i := range w.stored {
			w.stored[i] = int64(value(from + i))
			if lag > 0 && from+i >= lag {
				w.stored[i] -= int64(value(from + i - lag))
			}
		}
		chunk := schema.ChunkT{Count: uint32(len(w.stored)), Lag: byte(lag)}
		if coding != Packed || !w.toFields(&chunk) {
			w.toPlanes(&chunk)
		}
		w.addBlock(chunk.Pack, len(w.stored)*int(unsafe.Sizeof(T(0))))
	}
	return array
}

// Get returns an array, which is empty if the file lacks it.
func Get[T Integer](r *Reader, array *schema.ArrayT) (values []T) {
	if array == nil {
		return nil
	}
	r.Require(array.Length >= 0 && array.Length <= int64(r.budget), "an array is longer than the file")
	length := int(array.Length)
	for block := int(array.FirstBlock); len(values) < length; block++ {
		var chunk schema.ChunkT
		r.parse(block, func(message []byte) { schema.GetRootAsChunk(message, 0).UnPackTo(&chunk) })
		r.Require(wellFormed(&chunk), "a chunk does not hold what it declares")
		done, count := len(values), int(chunk.Count)
		r.Require(count <= length-done, "the chunks of an array do not add up to its length")
		r.spend(max(len(r.message), count*int(unsafe.Sizeof(T(0)))))
		values = growToward(values, count, length)[:done+count]
		var lost int64
		if len(chunk.Planes) > 0 {
			lost = fromPlanes(values, done, &chunk)
		} else {
			lost = fromFields(values[done:], &chunk)
		}
		r.Require(lost == 0, "an integer is too large for its field")
	}
	return values
}

// PutPoints stores points bit for bit. They compress best if neighbours in the list are close.
func PutPoints(w *Writer, points []kernel.Point) *schema.ArrayT {
	return Put(w, mem.View[int64](points), pairwise)
}

// GetPoints returns points. Each is finite or has a NaN: an infinite one is refused.
func GetPoints(r *Reader, array *schema.ArrayT) []kernel.Point {
	coordinates := Get[int64](r, array)
	r.Require(len(coordinates)%2 == 0, "a point lacks a coordinate")
	points := mem.View[kernel.Point](coordinates)
	for _, p := range points {
		r.Require(p != p || p.X-p.X == p.Y-p.Y, "a point is infinite")
	}
	return points
}
