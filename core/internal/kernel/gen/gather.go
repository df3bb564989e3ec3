package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// gather is scalar, as the gather instructions are no faster. It is in assembly so that it can
// prefetch.
func gather(width int) {
	const unrolled = 8
	TEXT(fmt.Sprint("gather", 8*width), NOSPLIT, fmt.Sprintf("func(dst, words []int%d, order, ahead []int32)", 8*width))
	Pragma("noescape")
	dst, words, order, ahead := base("dst"), base("words"), base("order"), base("ahead")
	each(length("order"), unrolled, func(i reg.Register) {
		for k := range unrolled {
			source := func(indices reg.Register) Mem {
				return Mem{Base: words, Index: index(Mem{Base: indices, Index: i, Scale: 4, Disp: 4 * k}), Scale: uint8(width)}
			}
			move, r := MOVQ, reg.Register(GP64())
			if width == 4 {
				move, r = MOVL, GP32()
			}
			move(source(order), r)
			move(r, Mem{Base: dst, Index: i, Scale: uint8(width), Disp: width * k})
			PREFETCHT0(source(ahead))
		}
	})
	RET()
}

// fetch is like gather, but for points.
func fetch() {
	TEXT("fetchScalar", NOSPLIT,
		"func(dst, points []struct{ X, Y float64 }, items, ahead []int32, nowhere *struct{ X, Y float64 }) (present int)")
	Pragma("noescape")
	dst, points, items, ahead := base("dst"), base("points"), base("items"), base("ahead")
	known, nowhere, present := length("points"), argument("nowhere"), copyOf(U32(0))
	locate := func(list, i reg.Register) (item, address reg.Register) {
		item = GP64()
		MOVLQSX(Mem{Base: list, Index: i, Scale: 4}, item)
		return item, addressOf(word(addressOf(word(points, item)), item))
	}
	each(length("items"), 1, func(i reg.Register) {
		_, later := locate(ahead, i)
		PREFETCHT0(Mem{Base: later})
		item, source := locate(items, i)
		CMPQ(item, known)
		CMOVQCC(nowhere, source)
		point, ordered := XMM(), GP64()
		VMOVUPD(Mem{Base: source}, point)
		VMOVUPD(point, Mem{Base: dst})
		ADDQ(U8(16), dst)
		XORL(ordered.As32(), ordered.As32())
		VUCOMISD(Mem{Base: source, Disp: 8}, point)
		SETPC(ordered.As8())
		ADDQ(ordered, present)
	})
	Store(present, Return("present"))
	RET()
}

func prefetch() {
	const line = 64
	TEXT("prefetchLines", NOSPLIT, "func(data []byte)")
	Pragma("noescape")
	data, n := base("data"), length("data")
	each(n, line, func(i reg.Register) { PREFETCHT0(Mem{Base: data, Index: i, Scale: 1}) })
	PREFETCHT0(Mem{Base: data, Index: n, Scale: 1, Disp: -1})
	RET()
}
