package window

import (
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/sorting/vsort"
)

// Costs are in the passes of package vsort.
const (
	mergePasses = 2
	strayPasses = 8 // to find a stray and move it: scalar code, with branches that mispredict
)

// Scalar converts the passes of scalar code, which narrow words do not make faster.
func Scalar[W kernel.Word](passes float64) float64 {
	if kernel.IsNarrow[W]() {
		return 2 * passes
	}
	return passes
}

// gatherPasses is the cost, for each of n words, of going through the slots of all sources. It
// rises as they outgrow the caches.
func gatherPasses[W kernel.Word](slots, n int) float64 {
	passes := 1.5
	if slots > 1<<17 {
		passes = 4
	}
	if slots > n {
		passes++ // to leave out the absent
	}
	return Scalar[W](passes) * float64(slots) / float64(max(n, 1))
}

// Passes returns the work a word of sorting n words, from that many slots, at a width, when some
// of them stray.
func Passes[W kernel.Word](slots, n, width, strays int) float64 {
	passes := gatherPasses[W](slots, n) + vsort.Passes[W](width) + mergePasses
	overlap := float64(strays) / float64(strays+1) // of the strays with the rest, which is merged
	return passes + overlap*mergePasses + (Scalar[W](strayPasses)+vsort.Passes[W](strays))*float64(strays)/float64(max(n, 1))
}

// CanPay tells whether a perfect prediction would beat sorting afresh.
func CanPay[W kernel.Word](slots, n int) bool {
	return Passes[W](slots, n, kernel.NetworkSize[W](), 0) < vsort.Passes[W](n)
}

// Choose returns the width that should cost least, or 0 if sorting afresh should.
// None is below the largest network, as the calls then cost what smaller ones save.
// Words stray about as often as two that lie a width apart are out of order, which it samples.
func Choose[W kernel.Word](p *Prediction[W]) (best int) {
	n, slots := p.Present, len(p.Words)
	samples, limit := min(max(n/64, 16), 256), vsort.Passes[W](n)
	for width := kernel.NetworkSize[W](); width <= widest && Passes[W](slots, n, width, 0) < limit; width *= 2 {
		apart := width * slots / n
		if 4*apart > len(p.Order) {
			break
		}
		inversions, pairs, step := 0, 0, (len(p.Order)-apart)/samples
		for i := range samples {
			if a, b := p.at(i*step), p.at(i*step+apart); max(a, b) != kernel.Largest[W]() {
				if pairs++; a > b {
					inversions++
				}
			}
		}
		// A sample without inversions hardly shows that there are none: assume one stray.
		strays := 1 + inversions*n/max(pairs, 1) + slots - len(p.Order)
		if passes := Passes[W](slots, n, width, strays); passes < limit {
			best, limit = width, passes
		}
	}
	return best
}
