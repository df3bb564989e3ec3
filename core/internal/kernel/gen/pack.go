package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// streamAhead is how many bytes ahead a pass over memory prefetches.
const streamAhead = 2048

func pack(x wideISA) {
	function(x, "pack", "(words []int64, first int, origin int64, dropped, indexBits uint)")
	words, origin := base("words"), x.broadcast(argument("origin"))
	dropped, indexBits := x.broadcast(argument("dropped")), x.broadcast(argument("indexBits"))
	index := apply(x, VPADDQ, x.broadcast(argument("first")), perLane(x, func(lane int) int { return lane }))
	absent, step := splat(x, math.MaxInt64), splat(x, uint64(x.lanes()))

	each(length("words"), x.lanes(), func(i reg.Register) {
		key := load(x, word(words, i))
		leading := apply(x, VPSRLVQ, apply(x, VPSUBQ, key, origin), dropped)
		packed := apply(x, VORPD, apply(x, VPSLLVQ, leading, indexBits), index)
		store(x.pick(x.equal(key, absent), absent, packed), word(words, i))
		VPADDQ(step, index, index)
	})
	finish()
}

func unpack(x wideISA) {
	function(x, "unpack", "(dst, words []int64, indexMask int64)")
	dst, words, keep := base("dst"), base("words"), x.broadcast(argument("indexMask"))
	each(length("words"), x.lanes(), func(i reg.Register) {
		store(apply(x, VANDPD, keep, word(words, i)), word(dst, i))
	})
	finish()
}

// tied takes 64 words. Each vector's result enters at the lowest bits, and the rotations move it to
// its position.
func tied(x wideISA) {
	function(x, "tied", "(words, next []int64, indexMask int64) (ties uint64)")
	words, next, keep := base("words"), base("next"), x.broadcast(argument("indexMask"))
	ties := copyOf(U32(0))
	each(length("words"), x.lanes(), func(i reg.Register) {
		PREFETCHT0(word(words, i).Offset(streamAhead))
		same := x.equal(apply(x, VORPD, keep, word(words, i)), apply(x, VORPD, keep, word(next, i)))
		ORQ(x.bits(same), ties)
		RORQ(U8(x.lanes()), ties)
	})
	Store(ties, ReturnIndex(0))
	finish()
}

func narrow(x wideISA) {
	function(x, "narrow", "(dst []int32, words []int64, origin int64)")
	dst, words, origin := base("dst"), base("words"), x.broadcast(argument("origin"))
	absent, narrowAbsent := largest(x), splat(x, math.MaxInt32)
	each(length("words"), x.lanes(), func(i reg.Register) {
		v := load(x, word(words, i))
		x.storeNarrow(x.pick(x.equal(v, absent), narrowAbsent, apply(x, VPSUBQ, v, origin)), Mem{Base: dst, Index: i, Scale: 4})
	})
	finish()
}

func widen(x wideISA) {
	function(x, "widen", "(dst []int64, words []int32, origin int64)")
	dst, words, origin := base("dst"), base("words"), x.broadcast(argument("origin"))
	each(length("words"), x.lanes(), func(i reg.Register) {
		v := x.vector()
		VPMOVSXDQ(Mem{Base: words, Index: i, Scale: 4}, v)
		store(apply(x, VPADDQ, v, origin), word(dst, i))
	})
	finish()
}

func slopes(x wideISA) {
	function(x, "slopes", "(words, next []int64) (rises, falls int)")
	words, next, rises, falls := base("words"), base("next"), copyOf(U32(0)), copyOf(U32(0))
	each(length("words"), x.lanes(), func(i reg.Register) {
		a, b := load(x, word(words, i)), load(x, word(next, i))
		ADDQ(population(x.bits(x.greater(b, a))), rises)
		ADDQ(population(x.bits(x.greater(a, b))), falls)
	})
	Store(rises, ReturnIndex(0))
	Store(falls, ReturnIndex(1))
	finish()
}

func series(x wideISA) {
	function(x, "series", "(dst []int64, first, step int64)")
	dst, step := base("dst"), x.broadcast(argument("step"))
	offsets := apply(x, VPMULDQ, step, perLane(x, func(lane int) int { return lane }))
	terms, stride := apply(x, VPADDQ, x.broadcast(argument("first")), offsets), apply(x, VPMULDQ, step, splat(x, uint64(x.lanes())))
	each(length("dst"), x.lanes(), func(i reg.Register) {
		store(terms, word(dst, i))
		VPADDQ(stride, terms, terms)
	})
	finish()
}

// between is like tied, for the magnitudes of floats.
func between(x isa) {
	function(x, "between", fmt.Sprintf("(%s, low, high int64) (found uint64)", slicesOf(x, "floats")))
	floats, low, high, keep := base("floats"), x.broadcast(argument("low")), x.broadcast(argument("high")), largest(x)
	found := copyOf(U32(0))
	each(length("floats"), x.lanes(), func(i reg.Register) {
		magnitude := apply(x, VANDPD, keep, at(x, floats, i))
		ORQ(x.bits(x.greater(magnitude, low)), found)
		XORQ(x.bits(x.greater(magnitude, high)), found)
		RORQ(U8(x.lanes()), found)
	})
	Store(found, ReturnIndex(0))
	finish()
}

// zeros stores whole vectors, as compact does.
func zeros(x isa) {
	function(x, "zeros", "(dst []int32, set []uint64, first int32) (count int)")
	dst, set, separate, count := base("dst"), base("set"), x.separator(), copyOf(U32(0))
	first := GP64()
	Load(Param("first"), first.As32())
	positions := apply(x, VPADDD, x.broadcast(first), perLane(x, func(lane int) int { return lane }))
	step := splat(x, uint64(x.lanes()))
	each(length("set"), 1, func(i reg.Register) {
		rest := copyOf(word(set, i))
		NOTQ(rest)
		for range 64 / x.lanes() {
			bits := copyOf(rest)
			ANDQ(U32(1<<x.lanes()-1), bits)
			SHRQ(U8(x.lanes()), rest)
			store(separate(positions, bits), at(x, dst, count))
			ADDQ(population(bits), count)
			VPADDD(step, positions, positions)
		}
	})
	Store(count, ReturnIndex(0))
	finish()
}

func blend(x wideISA) {
	function(x, "blend", "(dst []float64, ends []int32, ofStart, ofEnd, offset, divisor float64)")
	dst, ends := base("dst"), base("ends")
	weight := func(name string) vector {
		v := x.vector()
		parameter, _ := Param(name).Resolve()
		VBROADCASTSD(parameter.Addr, v) // Load would use SSE, which stalls beside AVX
		return v
	}
	ofStart, ofEnd, offset, divisor := weight("ofStart"), weight("ofEnd"), weight("offset"), weight("divisor")
	each(length("dst"), x.lanes(), func(i reg.Register) {
		start, end := x.vector(), x.vector()
		VCVTDQ2PD(Mem{Base: ends, Index: i, Scale: 4}, start)
		VCVTDQ2PD(Mem{Base: ends, Index: i, Scale: 4, Disp: 4}, end)
		sum := apply(x, VADDPD, apply(x, VMULPD, start, ofStart), apply(x, VMULPD, end, ofEnd))
		store(apply(x, VDIVPD, apply(x, VADDPD, sum, offset), divisor), word(dst, i))
	})
	finish()
}
