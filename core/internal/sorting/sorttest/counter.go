package sorttest

import (
	"cmp"
	"slices"
	"testing"

	"selfimprove/core/internal/mem"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

// A Counter is a sorter of floats that sees them only through a comparison function.
type Counter struct {
	*sorter.Sorter
	Comparisons int
}

// NewCounter returns a new Counter.
func NewCounter(t *testing.T, options lifecycle.Options) *Counter {
	c := new(Counter)
	var err error
	c.Sorter, err = sorter.NewForRecords(options, sorter.Records{Size: 8, Compare: func(a, b []byte) int {
		c.Comparisons++
		return cmp.Compare(mem.View[float64](a)[0], mem.View[float64](b)[0])
	}})
	Must(t, err)
	return c
}

// AsRecords returns a stack of floats as records, for a Counter.
func AsRecords(in sorter.Stack) sorter.Stack {
	in.Type, in.Size = sorter.Record, 8
	return in
}

// Train trains until the model uses what it has learned.
func (c *Counter) Train(t *testing.T, next Feed) *Counter {
	for c.Report().Phase == lifecycle.Training {
		Must(t, c.TrainAdd(AsRecords(next.Stack(1))))
	}
	return c
}

// Sort checks some rounds, and returns the comparisons made for each item.
func (c *Counter) Sort(t *testing.T, next Feed, rounds int) float64 {
	t.Helper()
	in, before := next.Stack(rounds), c.Comparisons
	order := make([]int64, rounds*in.Items)
	Must(t, c.Argsort(AsRecords(in), false, order))
	if last := (rounds - 1) * in.Items; !slices.Equal(order[last:], Oracle(in, in.Data[8*last:], false)) {
		t.Fatal("the order is wrong")
	}
	made := float64(c.Comparisons-before) / float64(len(order))
	if r := c.Report(); r.Work != int64(c.Comparisons-before) || r.Epsilon > 0 && r.Comparisons != made {
		t.Fatalf("%.3f comparisons were made, but the report is %+v", made, r)
	}
	return made
}
