package window

import (
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/sorting/vsort"
)

// Costs are in the passes of package vsort.
const (
	mergePasses   = 2
	outlierPasses = 8 // to find a outlier and move it: scalar code, with branches that mispredict
)

// Scalar converts the cost of scalar code into passes of W. Narrow words halve the time of a pass, but not of such code.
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

// Passes returns the work for each word of sorting n present words out of that many slots, in blocks of the
// given width, with that many outliers.
func Passes[W kernel.Word](slots, n, width, outliers int) float64 {
	passes := gatherPasses[W](slots, n) + vsort.Passes[W](width) + mergePasses
	overlap := float64(outliers) / float64(outliers+1) // the expected share of the sorted run that merging the outliers moves
	return passes + overlap*mergePasses + (Scalar[W](outlierPasses)+vsort.Passes[W](outliers))*float64(outliers)/float64(max(n, 1))
}

// CanPay reports whether a perfect prediction would beat sorting from scratch.
func CanPay[W kernel.Word](slots, n int) bool {
	return Passes[W](slots, n, kernel.NetworkSize[W](), 0) < vsort.Passes[W](n)
}

// Choose returns the width that should cost least, or 0 if sorting from scratch should.
// It tries no width below that of the largest sorting network, as the extra calls would cancel the saving.
// It estimates the share of outliers by sampling how often two words that lie a width apart are out of order.
func Choose[W kernel.Word](p *Prediction[W]) (best int) {
	n, slots := p.Present, len(p.Words)
	samples, limit := min(max(n/64, 16), 256), vsort.Passes[W](n)
	for width := kernel.NetworkSize[W](); width <= maxWidth && Passes[W](slots, n, width, 0) < limit; width *= 2 {
		apart := width * slots / n
		if 4*apart > len(p.Order) {
			break
		}
		inversions, pairs, step := 0, 0, (len(p.Order)-apart)/samples
		for i := range samples {
			if a, b := p.at(i*step), p.at(i*step+apart); max(a, b) != kernel.Largest[W]() {
				pairs++
				if a > b {
					inversions++
				}
			}
		}
		// A sample without inversions does not prove that there are none, so assume at least one outlier.
		outliers := 1 + inversions*n/max(pairs, 1) + slots - len(p.Order)
		if passes := Passes[W](slots, n, width, outliers); passes < limit {
			best, limit = width, passes
		}
	}
	return best
}
