package modelfile

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

var update = flag.Bool("update", false, "write the golden files that are missing")

// A golden is a committed file, with how it was made and what it must do.
type golden struct {
	name     string
	options  lifecycle.Options
	feed     feed
	rounds   int
	phase    lifecycle.Phase
	strategy lifecycle.Strategy // of the next round
}

var (
	steadyValues   = feed{kind: sorter.Float64, n: 1000, noise: 2}
	namedValues    = feed{kind: sorter.Float64, n: 1000, noise: 2, idStep: 1e12}
	randomValues   = feed{kind: sorter.Float64, n: 1000, noise: 1e5}
	fewValues      = feed{kind: sorter.Float64, n: 40, noise: 1}
	steadyPoints   = feed{kind: points, n: 100, noise: 0.05}
	fewPoints      = feed{kind: points, n: 40, noise: 0.05}
	periodicPoints = feed{kind: points, n: 200, noise: 0.05, torus: true}
	namedPoints    = feed{kind: points, n: 100, noise: 0.05, idStep: 1e12}
)

var goldens = []golden{
	{"sort-general-training", general, steadyValues, 2, lifecycle.Training, lifecycle.GeneralStrategy},
	{"sort-general-frozen", general, steadyValues, 2, lifecycle.Frozen, lifecycle.GeneralStrategy},
	{"sort-auto-training", auto, steadyValues, 0, lifecycle.Training, lifecycle.GeneralStrategy},
	{"sort-auto-limiting", auto, steadyValues, 8, lifecycle.Limiting, lifecycle.Window},
	{"sort-auto-limiting-ids", auto, namedValues, 8, lifecycle.Limiting, lifecycle.Window},
	{"sort-auto-frozen", auto, steadyValues, 8, lifecycle.Frozen, lifecycle.Window},
	{"sort-auto-frozen-buckets", auto, randomValues, 8, lifecycle.Frozen, lifecycle.GeneralStrategy},
	{"sort-entropy-sampling", entropy, fewValues, 3, lifecycle.Training, lifecycle.GeneralStrategy},
	{"sort-entropy-counting", entropy, fewValues, 10, lifecycle.Training, lifecycle.EntropyStrategy},
	{"sort-entropy-limiting", entropy, fewValues, 30, lifecycle.Limiting, lifecycle.EntropyStrategy},
	{"sort-entropy-frozen", entropy, fewValues, 30, lifecycle.Frozen, lifecycle.EntropyStrategy},
	{"sort-entropy-frozen-bytes", entropy, feed{kind: sorter.Bytes, n: 40, noise: 1}, 30, lifecycle.Frozen, lifecycle.EntropyStrategy},
	{"sort-entropy-frozen-unicode", entropy, feed{kind: sorter.Unicode, n: 40, noise: 1}, 30, lifecycle.Frozen, lifecycle.EntropyStrategy},
	{"sort-entropy-frozen-records", entropy, feed{kind: sorter.Record, n: 40, noise: 1}, 30, lifecycle.Frozen, lifecycle.EntropyStrategy},

	{"triangulate-general-training", general, steadyPoints, 2, lifecycle.Training, lifecycle.GeneralStrategy},
	{"triangulate-general-frozen", general, steadyPoints, 2, lifecycle.Frozen, lifecycle.GeneralStrategy},
	{"triangulate-auto-training", auto, steadyPoints, 0, lifecycle.Training, lifecycle.GeneralStrategy},
	{"triangulate-auto-limiting", auto, steadyPoints, 12, lifecycle.Limiting, lifecycle.Repair},
	{"triangulate-auto-limiting-ids", auto, namedPoints, 12, lifecycle.Limiting, lifecycle.Repair},
	{"triangulate-auto-frozen", auto, steadyPoints, 12, lifecycle.Frozen, lifecycle.Repair},
	{"triangulate-auto-limiting-periodic", auto, periodicPoints, 12, lifecycle.Limiting, lifecycle.Repair},
	{"triangulate-auto-frozen-periodic", auto, periodicPoints, 12, lifecycle.Frozen, lifecycle.Repair},
	{"triangulate-entropy-sampling", entropy, fewPoints, 3, lifecycle.Training, lifecycle.GeneralStrategy},
	{"triangulate-entropy-counting", entropy, fewPoints, 10, lifecycle.Training, lifecycle.EntropyStrategy},
	{"triangulate-entropy-limiting", entropy, fewPoints, 30, lifecycle.Limiting, lifecycle.EntropyStrategy},
	{"triangulate-entropy-frozen", entropy, fewPoints, 30, lifecycle.Frozen, lifecycle.EntropyStrategy},
}

// newerGoldens hold what release 0.2.0 learns and release 0.1.0 did not.
var newerGoldens = []golden{
	// The test starts the feed again, far from where these values had drifted, so the learned order is of no use.
	{"sort-auto-limiting-ticking", auto, feed{kind: sorter.Float64, n: 2000, noise: 500, drift: true, calm: 0.99}, 24, lifecycle.Limiting, lifecycle.GeneralStrategy},
	{"sort-auto-limiting-bytes", auto, feed{kind: sorter.Bytes, n: 1000, noise: 2}, 8, lifecycle.Limiting, lifecycle.GeneralStrategy},
	{"sort-auto-limiting-records", auto, feed{kind: sorter.Record, n: 1000, noise: 2}, 8, lifecycle.Limiting, lifecycle.Window},
	{"sort-auto-limiting-flipping-records", auto, feed{kind: sorter.Record, n: 200, flips: true}, 200, lifecycle.Limiting, lifecycle.EntropyStrategy},
}

const goldenFolder = "../../tests/golden/format1"

func (g golden) path() string {
	if g.feed.torus {
		return filepath.Join(goldenFolder+"-periodic", g.name+".simodel")
	}
	return filepath.Join(goldenFolder, g.name+".simodel")
}

func (g golden) file(t testing.TB) []byte {
	t.Helper()
	file, err := os.ReadFile(g.path())
	must(t, err)
	return file
}

func goldenNamed(name string) golden {
	return goldens[slices.IndexFunc(goldens, func(g golden) bool { return g.name == name })]
}

func TestGoldenFilesOpenAndWork(t *testing.T) {
	cases := map[string]golden{}
	for _, g := range goldens {
		cases[g.path()] = g
	}
	for _, g := range slices.Concat(goldens, newerGoldens) {
		cases[filepath.Join(goldenFolder+"-0.2.0", g.name+".simodel")] = g
	}
	for path, g := range cases {
		t.Run(filepath.Base(filepath.Dir(path))+"/"+g.name, func(t *testing.T) {
			if _, err := os.Stat(path); *update && err != nil {
				model := g.feed.trained(t, g.options, g.rounds)
				if g.phase == lifecycle.Frozen {
					must(t, model.Freeze())
				}
				must(t, SaveFile(path, model))
			}
			sources := g.feed.n
			if g.rounds == 0 || g.options.Method == lifecycle.General {
				sources = 0
			}
			for level := range kernel.Levels {
				model, err := LoadFile(path, Options{Records: records})
				must(t, err)
				r := model.Report()
				if r.Phase != g.phase || r.Rounds != int64(g.rounds) || r.Sources != sources || r.Epsilon != g.options.Epsilon ||
					(r.EntropyBits > 0) != (g.options.Method == lifecycle.Entropy && g.phase != lifecycle.Training) {
					t.Errorf("%v: it reports %+v", level, r)
				}
				r = g.feed.start(1)().solve(t, model)
				if r.Strategy != g.strategy {
					t.Errorf("%v: solved by %v, want %v", level, r.Strategy, g.strategy)
				}
			}
		})
	}
	if files, err := filepath.Glob(goldenFolder + "*/*"); err != nil || len(files) != len(cases) {
		t.Errorf("%d golden files for %d cases: %v", len(files), len(cases), err)
	}
}
