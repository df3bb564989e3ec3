package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// flips is scalar. Go's compiler needs twice the instructions for it.
func flips() {
	TEXT("flipsScalar", NOSPLIT, "func(suspects, edges []int32, chosen uint64, corners []struct{ Vertex, Opposite int32 }, cornerOf []int32) (count int)")
	Pragma("noescape")
	out, chosen, corners := base("suspects"), argument("chosen"), base("corners")
	edges, cornerOf := base("edges"), base("cornerOf")
	turns := addressOf(table(1|1<<32, 0xfffffffe)) // from a corner to the next
	vertex := func(c reg.Register) Mem { return word(corners, c) }
	opposite := func(c reg.Register) Mem { return word(corners, c).Offset(4) }
	entry := func(array, i reg.Register) Mem { return Mem{Base: array, Index: i, Scale: 4} }
	set := func(to Mem, r reg.GPVirtual) { MOVL(r.As32(), to) }
	padding := func(c reg.Register) reg.GPVirtual {
		r := copyOf(c)
		ORQ(U8(3), r)
		return r
	}
	// around returns the next corner, and turns the padding into the previous one.
	around := func(c, padding reg.GPVirtual) (next reg.GPVirtual) {
		next = copyOf(c)
		ANDQ(U8(3), next)
		MOVL(entry(turns, next), next.As32())
		ADDL(c.As32(), next.As32())
		XORQ(c, padding)
		XORQ(next, padding)
		return next
	}

	JMP(LabelRef("check"))
	Label("loop")
	c, rest := GP64(), GP64()
	TZCNTQ(chosen, c)
	LEAQ(Mem{Base: chosen, Disp: -1}, rest)
	ANDQ(rest, chosen)
	MOVL(entry(edges, c), c.As32())
	o := index(opposite(c))
	beforeC, beforeO := padding(c), padding(o)
	touched := index(vertex(beforeC))
	ORL(vertex(beforeO), touched.As32())
	JNZ(LabelRef("check"))
	MOVL(U32(1), vertex(beforeC))
	MOVL(U32(1), vertex(beforeO))
	afterC, afterO := around(c, beforeC), around(o, beforeO)
	for i, suspect := range []reg.GPVirtual{c, beforeC, o, beforeO} {
		set(Mem{Base: out, Disp: 4 * i}, suspect)
	}
	ADDQ(U8(16), out)
	set(vertex(beforeC), index(vertex(o)))
	set(vertex(beforeO), index(vertex(c)))
	for _, side := range [][3]reg.GPVirtual{{afterC, o, afterO}, {afterO, c, afterC}} {
		after, heir, twin := side[0], side[1], side[2]
		set(entry(cornerOf, index(vertex(after))), after)
		beyond := index(opposite(after))
		set(opposite(heir), beyond)
		set(opposite(beyond), heir)
		set(opposite(after), twin)
	}
	Label("check")
	TESTQ(chosen, chosen)
	JNZ(LabelRef("loop"))

	count := copyOf(out)
	first := base("suspects")
	SUBQ(first, count)
	SHRQ(U8(2), count)
	Store(count, ReturnIndex(0))
	Label("unmark")
	CMPQ(first, out)
	JEQ(LabelRef("done"))
	for _, offset := range []int{0, 8} {
		MOVL(U32(0), vertex(padding(index(Mem{Base: first, Disp: offset}))))
	}
	ADDQ(U8(16), first)
	JMP(LabelRef("unmark"))
	Label("done")
	RET()
}

const emitTypes = "out [][3]int32, corners, ahead []struct{ Vertex, Opposite int32 }"

// emit is scalar. Like flips, it is in assembly because Go's compiler needs more instructions for
// it.
func emit() {
	TEXT("emitScalar", NOSPLIT, "func("+emitTypes+", labels, rows []int32, first int) (count int)")
	labels, rows, row := base("labels"), base("rows"), copyOf(argument("first"))
	eachKept(func(corner Mem) Mem { return Mem{Base: labels, Index: index(corner), Scale: 4} }, func(i reg.Register, entries []reg.GPVirtual) reg.GPVirtual {
		skipped, noted := entries[0], copyOf(row)
		ORL(entries[1].As32(), skipped.As32())
		ORL(entries[2].As32(), skipped.As32())
		SARL(U8(31), skipped.As32())
		ORL(skipped.As32(), noted.As32())
		MOVL(noted.As32(), Mem{Base: rows, Index: i, Scale: 1})
		INCL(skipped.As32())
		ADDQ(skipped, row)
		return skipped
	})
}

func link() {
	TEXT("linkScalar", NOSPLIT, "func("+emitTypes+", own, rows []int32) (count int)")
	own, rows := base("own"), base("rows")
	eachKept(func(corner Mem) Mem {
		opposite := index(corner.Offset(4))
		ANDQ(I8(-4), opposite) // four corners to a triangle, and four bytes to its row
		return Mem{Base: rows, Index: opposite, Scale: 1}
	}, func(i reg.Register, _ []reg.GPVirtual) reg.GPVirtual {
		kept := index(Mem{Base: own, Index: i, Scale: 1})
		NOTL(kept.As32())
		SHRL(U8(31), kept.As32())
		return kept
	})
}

// eachKept writes an entry for each corner. keep is given the number of a triangle's first corner and
// its entries, and returns 1 if they are to stay, and else 0.
func eachKept(entry func(corner Mem) Mem, keep func(i reg.Register, entries []reg.GPVirtual) reg.GPVirtual) {
	Pragma("noescape")
	out, corners, ahead, written := base("out"), base("corners"), base("ahead"), copyOf(U32(0))
	each(length("corners"), 4, func(i reg.Register) {
		PREFETCHT0(word(ahead, i))
		entries := make([]reg.GPVirtual, 3)
		for k := range entries {
			entries[k] = index(entry(word(corners, i).Offset(k * cornerBytes)))
			MOVL(entries[k].As32(), Mem{Base: out, Index: written, Scale: 4, Disp: 4 * k})
		}
		kept := keep(i, entries)
		LEAQ(Mem{Base: written, Index: kept, Scale: 2}, written)
		ADDQ(kept, written)
	})
	IMUL3Q(U32(1<<17/3+1), written, written) // divides by three
	SHRQ(U8(17), written)
	Store(written, ReturnIndex(0))
	RET()
}
