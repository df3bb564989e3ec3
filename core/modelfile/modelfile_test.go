package modelfile

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

var (
	auto    = lifecycle.Options{Threads: 1, Seed: 7}
	general = lifecycle.Options{Method: lifecycle.General}
	entropy = lifecycle.Options{Method: lifecycle.Entropy, Epsilon: 0.05}
)

// kept is the part of a report that a file keeps.
func kept(r lifecycle.Report) lifecycle.Report {
	r.ModelBytes, r.Work, r.Comparisons, r.OverBudget = 0, 0, 0, 0
	return r
}

// reloaded returns a loaded copy, which must report and save the same as the model.
func reloaded(t *testing.T, model Model) Model {
	t.Helper()
	before := model.Report()
	file := saved(t, model)
	twin := loaded(t, file)
	if after := model.Report(); after != before || kept(twin.Report()) != kept(before) {
		t.Fatalf("before saving %+v, after it %+v, and loaded %+v", before, after, twin.Report())
	}
	if !bytes.Equal(saved(t, twin), file) {
		t.Fatalf("the loaded model saves other bytes: %+v", before)
	}
	return twin
}

// One model is never saved. Its twin is saved and loaded in each round, and so in each phase.
func TestALoadedModelGoesOnWhereItStopped(t *testing.T) {
	limited := lifecycle.Options{Method: lifecycle.Entropy, MemoryLimit: 12_000}
	for _, c := range []struct {
		name    string
		options lifecycle.Options
		feed    feed
		want    lifecycle.Strategy
	}{
		{"steady", auto, feed{kind: sorter.Float64, n: 2000, noise: 2}, lifecycle.Window},
		{"drifting", auto, feed{kind: sorter.Float64, n: 2000, noise: 4, drift: true, absent: 0.02}, lifecycle.Window},
		{"small ids", auto, feed{kind: sorter.Float64, n: 2000, noise: 2, absent: 0.02, idStep: 1}, lifecycle.Window},
		{"ever new ids", auto, feed{kind: sorter.Float64, n: 1000, noise: 2, idStep: -1e12, churn: 300}, lifecycle.GeneralStrategy},
		{"random", auto, feed{kind: sorter.Float64, n: 2000, noise: 1e5}, lifecycle.GeneralStrategy},
		{"ticking", auto, feed{kind: sorter.Float64, n: 2000, noise: 500, drift: true, calm: 0.99, absent: 0.002, idStep: 1e9}, lifecycle.Window},
		{"steady records", auto, feed{kind: sorter.Record, n: 200, noise: 2}, lifecycle.Window},
		{"two-valued records", auto, feed{kind: sorter.Record, n: 200, flips: true}, lifecycle.EntropyStrategy},
		{"strings", auto, feed{kind: sorter.Unicode, n: 20}, lifecycle.GeneralStrategy},
		{"records", auto, feed{kind: sorter.Record, n: 20}, lifecycle.GeneralStrategy},
		{"numbers, general", general, feed{kind: sorter.Float64, n: 200}, lifecycle.GeneralStrategy},
		{"numbers, entropy", entropy, feed{kind: sorter.Float64, n: 100, noise: 1, absent: 0.1}, lifecycle.EntropyStrategy},
		{"new ids, entropy", entropy, feed{kind: sorter.Float64, n: 100, noise: 1, idStep: 1e9, churn: 3}, lifecycle.EntropyStrategy},
		{"limited, entropy", limited, feed{kind: sorter.Float64, n: 100, noise: 1}, lifecycle.EntropyStrategy},
		{"bytes, entropy", entropy, feed{kind: sorter.Bytes, n: 60, noise: 1}, lifecycle.EntropyStrategy},
		{"unicode, entropy", entropy, feed{kind: sorter.Unicode, n: 60, noise: 1, idStep: 99}, lifecycle.EntropyStrategy},
		{"records, entropy", entropy, feed{kind: sorter.Record, n: 60, noise: 1}, lifecycle.EntropyStrategy},

		{"still points", auto, feed{kind: points, n: 200, noise: 0.01}, lifecycle.Repair},
		{"jittering points", auto, feed{kind: points, n: 200, noise: 0.08}, lifecycle.Repair},
		{"drifting points", auto, feed{kind: points, n: 200, noise: 0.02, drift: true, absent: 0.01}, lifecycle.Repair},
		{"points with ids", auto, feed{kind: points, n: 200, noise: 0.01, idStep: 1e15, churn: 3}, lifecycle.Repair},
		{"many absent points", auto, feed{kind: points, n: 400, absent: 0.6}, lifecycle.GeneralStrategy},
		{"random points", auto, feed{kind: points, n: 400, noise: 100}, lifecycle.GeneralStrategy},
		{"points, entropy", entropy, feed{kind: points, n: 60, noise: 0.1, absent: 0.1}, lifecycle.EntropyStrategy},
		{"new points, entropy", entropy, feed{kind: points, n: 60, noise: 0.1, idStep: 1e9, churn: 2}, lifecycle.EntropyStrategy},
		{"points, general", general, feed{kind: points, n: 20}, lifecycle.GeneralStrategy},
	} {
		t.Run(c.name, func(t *testing.T) {
			model, twin, next := c.feed.newModel(t, c.options), c.feed.newModel(t, c.options), c.feed.start(0)
			rounds, solved := scaled(40, 12), map[lifecycle.Strategy]int{}
			if c.feed.flips { // auto watches the records for a while before it trains
				rounds = 40
			}
			for round := range rounds {
				if round == rounds-3 {
					must(t, errors.Join(model.Freeze(), twin.Freeze()))
				}
				in := next()
				twin = reloaded(t, twin)
				want, got := in.solve(t, model), in.solve(t, twin)
				// A repaired mesh is rebuilt with its triangles in other slots, so its flips come in another order.
				if exact := c.feed.kind != points || c.options != auto; kept(got) != kept(want) || exact && got.Work != want.Work {
					t.Fatalf("round %d: got %+v, want %+v", round, got, want)
				}
				solved[got.Strategy]++
			}
			if solved[c.want] < rounds/4 {
				t.Errorf("solved by %v, want %v", solved, c.want)
			}
		})
	}
}

func TestAModelFrozenAtAnyRoundIsLoadedFrozen(t *testing.T) {
	for _, options := range []lifecycle.Options{auto, general, entropy} {
		for _, kind := range []sorter.Type{sorter.Float64, sorter.Bytes, sorter.Record, points} {
			for _, n := range []int{0, 1, 3, 40} {
				for _, rounds := range []int{0, 1, 3, 10, 40}[:scaled(5, 2)] {
					t.Run(fmt.Sprint(options.Method, kind, n, rounds), func(t *testing.T) {
						f := feed{kind: kind, n: n, noise: 0.05}
						model := f.trained(t, options, rounds)
						twin := reloaded(t, model)
						must(t, errors.Join(model.Freeze(), twin.Freeze()))
						in := f.start(1)()
						if got, want := in.solve(t, reloaded(t, twin)), in.solve(t, model); kept(got) != kept(want) {
							t.Errorf("got %+v, want %+v", got, want)
						}
					})
				}
			}
		}
	}
}

// No check may refuse what training can give, as the feed changes in kind, size, absence and ids.
func TestAnyHistoryCanBeSavedAndLoaded(t *testing.T) {
	for seed := range uint64(scaled(60, 6)) {
		random := geotest.Random(seed)
		options := oneOf(random, auto, entropy)
		options.MemoryLimit = oneOf(random, 0, 0, 100, 20_000, 200_000)
		kinds := oneOf(random, []sorter.Type{points}, []sorter.Type{sorter.Record, sorter.Float64, sorter.Float64, sorter.Bytes, sorter.Unicode})
		model := feed{kind: kinds[0]}.newModel(t, options)
		for spell := range 6 {
			f := feed{
				kind: oneOf(random, kinds...), n: oneOf(random, 0, 2, 20, 60), noise: oneOf(random, 0, 0.1, 50),
				absent: oneOf(random, 0, 0.1, 1), idStep: oneOf[int64](random, 0, 1, -3, 1<<50), churn: oneOf(random, 0, 9),
			}
			if f.kind == sorter.Float64 && options.Method == lifecycle.Auto {
				f.n *= 20
			}
			if f.kind != sorter.Float64 && f.kind != points {
				f.absent = 0
			}
			for round, next := random.IntN(24), f.start(seed); round >= 0; round-- {
				next().solve(t, model)
				if round%5 == 0 {
					model = reloaded(t, model)
				}
			}
			if spell == 4 {
				must(t, model.Freeze())
			}
		}
	}
}

func TestRecordsNeedTheirComparisonAgain(t *testing.T) {
	file := saved(t, feed{kind: sorter.Record, n: 50, noise: 1}.trained(t, entropy, 3))
	backwards := func(a, b []byte) int { return records.Compare(b, a) }
	for want, given := range map[string]sorter.Records{
		"takes their comparison function": {},
		"6 bytes, not 8":                  {Size: 8, Compare: records.Compare},
	} {
		_, err := Load(bytes.NewReader(file), Options{Records: given})
		wantError(t, err, core.ErrInvalid, want)
	}
	_, err := Load(bytes.NewReader(file), Options{Records: sorter.Records{Size: 6, Compare: backwards}})
	wantError(t, err, core.ErrFile, "not in order")

	numbers := loaded(t, saved(t, feed{kind: sorter.Float64}.newModel(t, auto))).(*sorter.Sorter)
	if numbers.Records().Compare != nil || loaded(t, file).(*sorter.Sorter).Records().Size != 6 {
		t.Error("only a sorter of records should keep the comparison")
	}
}

func TestSavingWhileOtherThreadsSolve(t *testing.T) {
	for _, options := range []lifecycle.Options{auto, entropy} {
		for _, f := range []feed{{kind: sorter.Float64, n: 1000, noise: 2}, {kind: points, n: 100, noise: 0.05}} {
			model := f.newModel(t, options)
			var threads sync.WaitGroup
			threads.Go(func() {
				for round, next := 0, f.start(0); round < 12; round++ {
					next().solve(t, model)
					if round == 8 {
						must(t, model.Freeze())
					}
				}
			})
			for range 2 {
				threads.Go(func() {
					for range 6 {
						f.start(1)().solve(t, loaded(t, saved(t, model)))
					}
				})
			}
			threads.Wait()
		}
	}
}

func TestTrainedModelsAreSmall(t *testing.T) {
	if testing.Short() {
		t.Skip("the sizes are promised for 100,000 sources")
	}
	const n = 100_000
	for _, c := range []struct {
		feed feed
		most float64
	}{
		{feed{kind: sorter.Float64, n: n, noise: 2}, 8},
		{feed{kind: sorter.Float64, n: n, noise: 100, absent: 0.1, idStep: 1}, 8},
		{feed{kind: sorter.Float64, n: n, noise: 1e6}, 8},
		{feed{kind: points, n: n, noise: 0.01}, 48},
		{feed{kind: points, n: n, noise: 0.1, absent: 0.05, idStep: 1e9 + 7}, 48},
	} {
		model := c.feed.trained(t, auto, 6)
		live := len(saved(t, model))
		must(t, model.Freeze())
		sizes := []float64{float64(live) / n, float64(len(saved(t, model))) / n}
		t.Logf("%+v: %.2f bytes a source, live and frozen", c.feed, sizes)
		if slices.Max(sizes) > c.most {
			t.Errorf("want at most %v", c.most)
		}
	}
}

// BenchmarkLoad times loading a trained model, beside one solve that uses none.
func BenchmarkLoad(b *testing.B) {
	for name, f := range map[string]feed{
		"sort": {kind: sorter.Float64, n: 100_000, noise: 2}, "triangulate": {kind: points, n: 100_000, noise: 0.1},
	} {
		model := f.trained(b, auto, 8)
		for _, phase := range []string{"live", "frozen"} {
			file := saved(b, model)
			b.Run(name+"/"+phase, func(b *testing.B) {
				for b.Loop() {
					loaded(b, file)
				}
			})
			must(b, model.Freeze())
		}
		b.Run(name+"/general", func(b *testing.B) {
			for solve := f.start(1)().call(b, f.newModel(b, general)); b.Loop(); {
				solve()
			}
		})
	}
}
