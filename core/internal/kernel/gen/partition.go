package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func population(bits reg.Register) reg.Register {
	count := GP64()
	POPCNTQ(bits, count)
	return count
}

// Both kernels here store whole vectors, and rely on a later store to cover the unwanted end.

// partition needs two vectors of words or more. It takes the odd words first. If dst is as long as
// src, the gap between the two sides is then a whole number of vectors, so the two stores of a step
// either coincide or do not overlap. Otherwise dst must be longer by two vectors.
func partition(x isa) {
	function(x, "partition", fmt.Sprintf("(%s, pivot int%d) (low int)", slicesOf(x, "dst, src"), 8*x.width()))
	dst, src, n, separate := base("dst"), base("src"), length("src"), x.separator()
	pivot, last := x.broadcast(argument("pivot")), addressOf(rowAt(x, at(x, dst, length("dst")), -1))

	odd, unused := copyOf(n), copyOf(U32(0))
	ANDQ(U8(x.lanes()-1), odd)
	BTSQ(odd, unused)
	DECQ(unused)
	first := load(x, Mem{Base: src})
	bits := x.bits(x.greater(pivot, first))
	ANDQ(unused, bits)
	low := population(bits)
	store(separate(first, bits), Mem{Base: dst})
	XORQ(U32(1<<x.lanes()-1), unused)
	ORQ(unused, bits)
	store(separate(first, bits), Mem{Base: last})
	LEAQ(at(x, src, odd), src)
	SUBQ(odd, n)
	NEGQ(odd)
	LEAQ(at(x, last, odd), last)

	each(n, x.lanes(), func(i reg.Register) {
		v := load(x, at(x, src, i))
		bits := x.bits(x.greater(pivot, v))
		v = separate(v, bits)
		store(v, at(x, dst, low))
		store(v, at(x, last, low)) // last moves back a vector each step, and low adds back the words that were not high
		SUBQ(U8(x.width()*x.lanes()), last)
		ADDQ(population(bits), low)
	})
	Store(low, ReturnIndex(0))
	finish()
}

func compact(x isa) {
	function(x, "compact", "("+slicesOf(x, "dst, src")+") (kept int)")
	dst, src, separate, absent, kept := base("dst"), base("src"), x.separator(), largest(x), copyOf(U32(0))
	each(length("src"), x.lanes(), func(i reg.Register) {
		v := load(x, at(x, src, i))
		bits := x.bits(x.greater(absent, v))
		store(separate(v, bits), at(x, dst, kept))
		ADDQ(population(bits), kept)
	})
	Store(kept, ReturnIndex(0))
	finish()
}
