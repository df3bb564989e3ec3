package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func codecName(verb string, width int, float bool) string {
	if float {
		return fmt.Sprint(verb, "Float", 8*width)
	}
	return fmt.Sprint(verb, "Int", 8*width)
}

// field returns a vector that holds the named field of the codec in every lane.
func field(x isa, name string) vector { return x.broadcast(Load(Param("c").Field(name), GP64())) }

// The signatures name the package's struct types, which avo cannot import, by their fields.
const (
	codecType   = "struct{ Mask, Infinity, Offset, Flip int64 }"
	summaryType = "struct{ Min, End, Bits int64; Absent int }"
)

// reduce folds the lanes of v with combine, and stores the result in a field of the summary.
func reduce(x wideISA, v vector, name string, combine func(a, b vector) vector) {
	for pattern := 1; pattern < x.lanes(); pattern *= 2 {
		v = combine(v, x.mirror(v, pattern))
	}
	r := GP64()
	VMOVQ(v.AsX(), r)
	Store(r, ReturnIndex(0).Field(name))
}

func encode(x wideISA, width int, float bool) {
	function(x, codecName("encode", width, float), "(dst []int64, src []byte, c "+codecType+") (s "+summaryType+")")
	dst, src := base("dst"), base("src")
	keep, flip := field(x, "Mask"), field(x, "Flip")
	infinity, offset := field(x, "Infinity"), field(x, "Offset")
	zero, absent := splat(x, 0), splat(x, math.MaxInt64)
	// Absent + 1 wraps around, so the largest key + 1 leaves the absent ones out.
	one := splat(x, 1)
	least, beyond, union := splat(x, math.MaxInt64), splat(x, 1<<63), splat(x, 0)
	missing := copyOf(U32(0))

	each(length("dst"), x.lanes(), func(i reg.Register) {
		raw := x.vector()
		extend := map[int]func(...Op){1: VPMOVSXBQ, 2: VPMOVSXWQ, 4: VPMOVSXDQ, 8: VMOVUPD}[width]
		from := Mem{Base: src, Index: i, Scale: uint8(width)}
		extend(from, raw)
		PREFETCHT0(from.Offset(streamAhead))
		key := apply(x, VANDPD, raw, keep)
		if float {
			signed := x.pick(x.greater(zero, raw), apply(x, VPSUBQ, zero, key), key)
			key = x.pick(x.greater(key, infinity), absent, apply(x, VXORPD, signed, flip))
		} else {
			key = apply(x, VXORPD, apply(x, VPADDQ, key, offset), flip)
		}
		store(key, word(dst, i))

		gone := x.equal(key, absent)
		ADDQ(population(x.bits(gone)), missing)
		VORPD(x.pick(gone, zero, raw), union, union)
		VMOVAPD(x.min(least, key), least)
		VMOVAPD(x.max(beyond, apply(x, VPADDQ, key, one)), beyond)
	})

	reduce(x, least, "Min", x.min)
	reduce(x, beyond, "End", x.max)
	reduce(x, union, "Bits", func(a, b vector) vector { return apply(x, VORPD, a, b) })
	Store(missing, ReturnIndex(0).Field("Absent"))
	finish()
}

func decode(x wideISA, width int, float bool) {
	function(x, codecName("decode", width, float), "(dst []byte, keys []int64, c "+codecType+")")
	dst, keys := base("dst"), base("keys")
	flip, offset := field(x, "Flip"), field(x, "Offset")
	zero, sign := splat(x, 0), splat(x, 1<<(8*width-1))

	each(length("keys"), x.lanes(), func(i reg.Register) {
		v := apply(x, VXORPD, flip, word(keys, i))
		if float {
			v = x.pick(x.greater(zero, v), apply(x, VPSUBQ, sign, v), v)
		} else {
			v = apply(x, VPSUBQ, v, offset)
		}
		if to := (Mem{Base: dst, Index: i, Scale: uint8(width)}); width == 4 {
			x.storeNarrow(v, to)
		} else {
			store(v, to)
		}
	})
	finish()
}

func encodeNarrow(x isa) {
	function(x, "encode", "(dst, src []int32, c "+codecType+") (absent int)")
	dst, src := base("dst"), base("src")
	keep, infinity, flip := field(x, "Mask"), field(x, "Infinity"), field(x, "Flip")
	zero, absent, present := splat(x, 0), largest(x), copyOf(U32(0))
	each(length("src"), x.lanes(), func(i reg.Register) {
		raw := load(x, at(x, src, i))
		magnitude := apply(x, VANDPD, raw, keep)
		signed := x.pick(x.greater(magnitude, raw), apply(x, VPSUBD, zero, magnitude), raw)
		key := x.pick(x.greater(magnitude, infinity), absent, apply(x, VXORPD, signed, flip))
		store(key, at(x, dst, i))
		ADDQ(population(x.bits(x.greater(absent, key))), present)
	})
	missing := length("src")
	SUBQ(present, missing)
	Store(missing, ReturnIndex(0))
	finish()
}

func decodeNarrow(x isa) {
	function(x, "decode", "(dst, keys []int32, c "+codecType+")")
	dst, keys := base("dst"), base("keys")
	keep, flip, sign := field(x, "Mask"), field(x, "Flip"), splat(x, 1<<31)
	each(length("keys"), x.lanes(), func(i reg.Register) {
		v := apply(x, VXORPD, flip, at(x, keys, i))
		store(x.pick(x.greater(apply(x, VANDPD, v, keep), v), apply(x, VPSUBD, sign, v), v), at(x, dst, i))
	})
	finish()
}
