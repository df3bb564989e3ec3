package model

import (
	"errors"
	"math"
	"slices"
	"testing"

	"selfimprove/core"
	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/mem"
)

// A recorder is a learner that remembers which rounds it has seen. Its job is a function to call in
// each round.
type recorder struct{ seen []int }

func (d *recorder) Solve(job func(round int), run Run) (tally Tally) {
	for round := run.From; round < run.To; round++ {
		job(round)
		tally.Work++
		if run.Learn {
			d.seen = append(d.seen, round)
		}
	}
	return tally
}

func (d *recorder) Clone() Learner[func(int)] { return &recorder{slices.Clone(d.seen)} }
func (d *recorder) Settle()                   {}
func (d *recorder) Describe(r *Report)        { r.Sources = len(d.seen) }

func newModel(t *testing.T, threads int) *Model[func(int)] {
	m, err := New(Options{Threads: threads}, 1, func() Learner[func(int)] { return new(recorder) })
	if err != nil {
		t.Fatal(err)
	}
	return m
}

var nineRounds = batch.Shape{Rounds: 9, Items: 1}

func TestThreadsDoEachRoundOnceAndTheLastRunCarriesOn(t *testing.T) {
	m, visits := newModel(t, 3), make([]int, 9)
	if err := m.Solve(func(round int) { visits[round]++ }, nineRounds); err != nil {
		t.Fatal(err)
	}
	seen, r := m.learner.(*recorder).seen, m.Report()
	if slices.Min(visits) != 1 || r.Work != 9 || r.Rounds != 9 || !slices.Equal(seen, []int{6, 7, 8}) {
		t.Errorf("visits %v, learned %v, report %+v", visits, seen, r)
	}
}

func TestPanicsOnAnyThreadAreErrors(t *testing.T) {
	for _, threads := range []int{1, 3} {
		for want, fail := range map[error]func(){
			core.ErrInternal:    func() { panic("a bug") },
			core.ErrOutOfMemory: func() { mem.Make[int64](math.MaxInt / 4) },
		} {
			m := newModel(t, threads)
			err := m.Solve(func(round int) {
				if round == 8 {
					fail()
				}
			}, nineRounds)
			if !errors.Is(err, want) || m.Report().Sources != 0 {
				t.Errorf("got %v and %+v, want %v and nothing half learned", err, m.Report(), want)
			}
			if err := m.Solve(func(int) {}, nineRounds); err != nil {
				t.Errorf("afterwards: %v", err)
			}
		}
	}
}

func TestAStoppedCallKeepsWhatItDid(t *testing.T) {
	for _, threads := range []int{1, 3} {
		m, shape := newModel(t, threads), batch.Shape{Rounds: 900, Items: 1, Progress: new(batch.Progress)}
		for _, phase := range []string{"live", "frozen"} {
			*shape.Progress = batch.Progress{}
			err := m.Solve(func(round int) {
				if round%300 == 4 {
					shape.Progress.Stop.Store(1)
				}
			}, shape)
			done, r := shape.Progress.Rounds.Load(), m.Report()
			if !errors.Is(err, batch.ErrStopped) || done < 5 || done > int64(5*threads) || r.Work != done || phase == "live" && r.Rounds != done {
				t.Errorf("%s on %d threads: %v after %d rounds, %+v", phase, threads, err, done, r)
			}
			*shape.Progress = batch.Progress{}
			if err := m.Solve(func(int) {}, shape); err != nil || shape.Progress.Rounds.Load() != 900 || m.Report().Work != 900 {
				t.Errorf("afterwards: %v, %+v", err, m.Report())
			}
			if err := m.Freeze(); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestBadOptions(t *testing.T) {
	for _, options := range []Options{{Method: -1}, {Method: methods}, {Threads: -1}} {
		if _, err := New[int](options, 1, nil); !errors.Is(err, core.ErrInvalid) {
			t.Errorf("%+v gives %v", options, err)
		}
	}
}

func TestBackoffDoublesItsGaps(t *testing.T) {
	var b Backoff
	var attempts []int
	for round := range 200 {
		if b.Due() {
			attempts = append(attempts, round)
			b.Record(false)
		}
	}
	if want := []int{0, 1, 3, 7, 15, 31, 63, 127, 191}; !slices.Equal(attempts, want) {
		t.Errorf("attempts in rounds %v, want %v", attempts, want)
	}
}
