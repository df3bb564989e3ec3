package container

import (
	"bytes"
	"cmp"

	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/mem"
)

// Fields returns the fields of a flatbuffers table, which are zero if the file lacks it.
func Fields[T any](table *T) T { return *cmp.Or(table, new(T)) }

// Plenty caps a counter that has no natural limit, so that it can keep counting without overflow.
const Plenty = 1 << 60

// Within clamps a counter to a range, and maps NaN to least. A counter out of range is not refused,
// because counters affect only speed, and their ranges change between releases.
func Within[T cmp.Ordered](counter, least, most T) T {
	if counter >= least {
		return min(counter, most)
	}
	return least
}

// GetWithin returns an array whose values must be from least to most.
func GetWithin(r *Reader, array *schema.ArrayT, least, most int, name string) []int32 {
	values := Get[int32](r, array)
	for _, v := range values {
		if int(v) < least || int(v) > most {
			r.Refuse("%s has %d, which is not from %d to %d", name, v, least, most)
		}
	}
	return values
}

// GetDistinct returns an array whose values must differ, and be from 0 up to a bound.
func GetDistinct(r *Reader, array *schema.ArrayT, bound int, name string) []int32 {
	values := Get[int32](r, array)
	r.distinct(values, bound, name)
	return values
}

// GetPermutation returns an array that must be a permutation of 0 to n-1, where n ≤ most.
func GetPermutation(r *Reader, array *schema.ArrayT, most int, name string) []int32 {
	values := Get[int32](r, array)
	r.distinct(values, min(len(values), most), name)
	return values
}

func (r *Reader) distinct(values []int32, bound int, name string) {
	seen := mem.Make[byte](bound)
	for _, v := range values {
		if uint(v) >= uint(len(seen)) {
			r.Refuse("%s has %d, which is out of range", name, v)
		}
		seen[v] = 1
	}
	if bytes.Count(seen, []byte{1}) != len(values) {
		r.Refuse("%s has an entry twice", name)
	}
}
