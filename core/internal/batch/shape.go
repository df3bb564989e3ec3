// Package batch describes the instances of one call: a stack, whose instances have one length, or a long
// table, whose groups have any. An instance is one input, and a round is its index in the call.
package batch

import (
	"math"

	"selfimprove/core"
)

// A Shape is the extent of a stack of instances, and says which source gave each item.
type Shape struct {
	Rounds int // instances
	Items  int // values or points in each
	// Sources holds an id per item: one row for all rounds, or a row for each.
	// When it is nil, an item's id is its position.
	Sources []int64
	// Progress may be nil. Otherwise the call reports to it, and can be stopped through it.
	Progress *Progress
}

// IDs returns the source ids of one round, or nil if they are the positions.
func (s Shape) IDs(round int) []int64 {
	if len(s.Sources) <= s.Items {
		return s.Sources
	}
	return s.Sources[round*s.Items:][:s.Items]
}

// Check returns an error unless an instance has at most maxItems items, the stack has total items
// in all, and the number of source ids fits.
func (s Shape) Check(maxItems, total int) error {
	switch {
	case s.Rounds < 0 || s.Items < 0:
		return core.Errorf(core.ErrInvalid, "a stack cannot have %d rounds of %d items", s.Rounds, s.Items)
	case s.Items > maxItems:
		return core.Errorf(core.ErrInvalid, "an instance of %d items is over the limit of %d", s.Items, maxItems)
	case s.Items > 0 && s.Rounds > math.MaxInt/s.Items || s.Rounds*s.Items != total:
		return core.Errorf(core.ErrInvalid, "the data holds %d items, not %d rounds of %d", total, s.Rounds, s.Items)
	case s.Sources != nil && len(s.Sources) != s.Items && len(s.Sources) != total:
		return core.Errorf(core.ErrInvalid, "got %d source ids for %d rounds of %d items", len(s.Sources), s.Rounds, s.Items)
	}
	return nil
}
