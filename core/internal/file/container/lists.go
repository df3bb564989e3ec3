package container

import (
	"math"
	"slices"

	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/mem"
)

// PutSizes stores the length of each source's list, or -1 for a source that was not seen. The lists
// lie in one array, and starts has their offsets.
func PutSizes(w *Writer, starts []int64, seen []bool) *schema.ArrayT {
	return PutEach(w, len(seen), Packed, func(source int) int32 {
		if !seen[source] {
			return -1
		}
		return int32(starts[source+1] - starts[source])
	})
}

// GetSizes is the inverse of PutSizes. The lists must fill an array of that length.
func GetSizes(r *Reader, array *schema.ArrayT, total int) (starts []int64, seen []bool) {
	sizes := GetWithin(r, array, -1, math.MaxInt32, "a list of sizes")
	r.Require(len(sizes) <= math.MaxInt32, "it has too many sources")
	starts, seen = mem.Make[int64](len(sizes)+1), mem.Make[bool](len(sizes))
	for source, size := range sizes {
		starts[source+1], seen[source] = starts[source]+int64(max(size, 0)), size >= 0
	}
	r.Require(starts[len(sizes)] == int64(total), "the sizes of some lists do not add up")
	return starts, seen
}

// Padded presents rounds of different lengths as one flat list, in which each round is padded with
// absent to the full number of slots. Files store rounds like this because using them takes time
// for every slot of every round, and that time must stay in proportion to the file's size.
func Padded[T any](rounds [][]T, slots int, absent T) (length int, value func(i int) T) {
	return len(rounds) * slots, func(i int) T {
		if round := rounds[i/slots]; i%slots < len(round) {
			return round[i%slots]
		}
		return absent
	}
}

// Rounds is the inverse of Padded.
func Rounds[T any](r *Reader, values []T, slots int) [][]T {
	if len(values) == 0 {
		return nil
	}
	r.Require(slots > 0 && len(values)%slots == 0, "a list of rounds ends in the middle of a round")
	return slices.AppendSeq(mem.Make[[]T](len(values) / slots)[:0], slices.Chunk(values, slots))
}
