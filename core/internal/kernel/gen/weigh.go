package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These constants repeat those of package kernel.
const mostTrials, trialBytes, inside, unsure = 128, 8, 3, 4

// A weigher emits the kernel weigh, with one trial in each lane.
type weigher struct {
	floats
	trials, queries, triangles, points reg.Register // trials moves on with the lanes
}

// inRange makes an index 0 unless it is below the length of a slice.
func inRange(i reg.GPVirtual, slice string) reg.GPVirtual {
	count, err := Param(slice).Len().Resolve()
	if err != nil {
		panic(err)
	}
	all := GP64()
	CMPQ(i, count.Addr)
	SBBQ(all, all)
	ANDQ(all, i)
	return i
}

// fetch loads the three vertices and the query point of each lane.
func (w weigher) fetch() (all [4]point) {
	var halves [2][4]vector // of the even lanes and the odd
	for parity := range halves {
		trial := func(i int) Mem { return Mem{Base: w.trials, Disp: (2*i + parity) * trialBytes} }
		pointAt := func(points reg.Register, i reg.GPVirtual) Mem {
			ADDQ(i, i)
			return word(points, i)
		}
		halves[parity][3] = w.x.loadPoints(func(i int) Mem { return pointAt(w.queries, index(trial(i))) })
		rows := make([]reg.GPVirtual, w.x.lanes()/2)
		for i := range rows {
			rows[i] = inRange(index(trial(i).Offset(4)), "triangles")
			LEAQ(Mem{Base: rows[i], Index: rows[i], Scale: 2}, rows[i])
		}
		for k := range 3 {
			halves[parity][k] = w.x.loadPoints(func(i int) Mem {
				return pointAt(w.points, inRange(index(Mem{Base: w.triangles, Index: rows[i], Scale: 4, Disp: 4 * k}), "points"))
			})
		}
	}
	for k := range all {
		all[k] = point{apply(w.x, VUNPCKLPD, halves[0][k], halves[1][k]), apply(w.x, VUNPCKHPD, halves[0][k], halves[1][k])}
	}
	return all
}

func (w weigher) judge(out reg.Register) {
	at := w.fetch()
	for k := range 3 {
		at[k] = point{w.sub(at[k].x, at[3].x), w.sub(at[k].y, at[3].y)}
	}
	var areas, doubts [3]vector
	for k := range 3 {
		u, v := at[(k+1)%3], at[(k+2)%3]
		left, right := w.mul(u.x, v.y), w.mul(u.y, v.x)
		areas[k], doubts[k] = w.sub(left, right), w.add(w.mul(w.abs(w.add(left, right)), w.constant(0x1p-51)), w.constant(0x1p-1000))
	}
	total, verdict := w.add(w.add(areas[0], areas[1]), areas[2]), w.number(inside)
	require := func(more, less vector) { verdict = w.x.pick(w.x.greaterFloat(more, less), verdict, w.number(unsure)) }
	require(w.mul(total, w.constant(0x1p-45)), w.add(w.add(doubts[0], doubts[1]), doubts[2]))
	require(total, broadcastFloat(w.x, "least"))
	require(w.number(0x1p1000), total)
	inverse := w.over(1, total)
	for k := range 3 {
		require(areas[k], doubts[k])
		store(w.mul(areas[k], inverse), Mem{Base: out, Disp: 8 * mostTrials * k})
	}
	for k := 2; k >= 0; k-- {
		verdict = w.x.pick(w.x.greaterFloat(w.negated(areas[k]), doubts[k]), w.number(float64(k)), verdict)
	}
	store(verdict, Mem{Base: out, Disp: 8 * mostTrials * 3})
}

func weigh(x wideISA) {
	function(x, "weigh", fmt.Sprintf("(out *[4][%d]float64, trials []struct{ Query, Triangle int32 }, queries []struct{ X, Y float64 }, "+
		"triangles [][3]int32, points []struct{ X, Y float64 }, least float64)", mostTrials))
	w, out := weigher{floats{x}, base("trials"), base("queries"), base("triangles"), base("points")}, argument("out")
	eachBackward(length("trials"), x.lanes(), func(reg.Register) {
		w.judge(out)
		ADDQ(U8(8*x.lanes()), out)
		ADDQ(U8(trialBytes*x.lanes()), w.trials)
	})
	finish()
}
