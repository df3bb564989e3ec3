package sorter

import (
	"cmp"

	"selfimprove/core/internal/model"
)

// An update is what a round does to the ranking.
type update int

const (
	keep   update = iota
	follow        // cheap: predict the order just seen
	study         // costs about two sorts: also refine the typical order
)

const (
	// The price of following, in passes a value. A sort of values must carry indices for it, and
	// gather by them. Absent sources must be given their places.
	followPrice, indexPrice, absencePrice = 1, 7, 3
	// noise is the rise in cost that chance explains.
	noise = 0.125
	// firstStudy is the first length of a streak that has repaid a study. Each doubling repays one.
	firstStudy = 32
	// A model forgets its sources after patience rounds in a row that hold less than one in sparse.
	patience, sparse = 4, 16
)

// upkeep decides when a live model tries its ranking, and when it updates it. As a ranking ages,
// each round costs more than the first did. That is rent, and the ranking is updated when the
// rent paid reaches the price, which is within a factor of two of the best schedule. A ranking
// has failed if it has not saved its price by then.
type upkeep struct {
	Usable bool // the ranking is new, or paid when last tried
	Retry  model.Backoff

	Streak      int64   // rounds in a row in which the ranking paid
	FirstCost   float64 // of the first round since the update; 0 before that
	Rent, Saved float64 // since the update, in prices
	Sparse      int32   // rounds in a row
}

// begin counts a round, and tells whether the ranking may be tried in it.
func (u *upkeep) begin(j *job) bool {
	if u.Streak++; !u.Usable {
		u.Streak = 0
	}
	return u.Retry.Due() || j.training()
}

// priceOfFollowing is in the passes of wide words.
func priceOfFollowing(j *job, present, sources int) (price float64) {
	if price = followPrice; j.sorted != nil {
		price += indexPrice
	}
	if present < sources {
		price += absencePrice
	}
	return price
}

// record notes the cost of a round that tried the ranking, and what it saved over sorting afresh.
func (u *upkeep) record(passes, saved, price float64) {
	u.FirstCost = cmp.Or(u.FirstCost, passes)
	u.Rent = max(u.Rent+(passes-u.FirstCost-noise)/price, 0)
	u.Saved += max(saved, 0) / price
	if u.Usable = saved > 0; u.Saved >= 1 {
		u.Retry.Record(true)
	} else if !u.Usable || u.Rent > 1 {
		u.Retry.Record(false)
		u.Usable = false
	}
	if !u.Usable {
		u.Streak = 0
	}
}

func (u *upkeep) wanted(j *job) update {
	switch {
	case j.training() || u.Streak >= firstStudy && u.Streak&(u.Streak-1) == 0:
		return study
	case u.Retry.Left == 0 && (!u.Usable || u.Rent > 1):
		return follow
	}
	return keep
}

func (u *upkeep) updated() { u.Usable, u.FirstCost, u.Rent, u.Saved = true, 0, 0, 0 }

// outgrown counts a round, and tells whether the instances have shrunk for good.
func (u *upkeep) outgrown(sources, items int) bool {
	if u.Sparse++; sources < sparse*items {
		u.Sparse = 0
	}
	return u.Sparse > patience
}
