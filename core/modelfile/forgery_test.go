package modelfile

import (
	"bytes"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"selfimprove/core"
	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
)

// A forgery is a file taken apart, to be changed and given right checksums again.
type forgery struct {
	model  *schema.ModelT
	arrays map[*schema.ArrayT][]int64
}

// fields calls visit on each field below a table, with its path. An array is one field.
func fields(table reflect.Value, path string, visit func(path string, field reflect.Value)) {
	for description, field := range table.Elem().Fields() {
		visit(path+description.Name, field)
		if field.Kind() == reflect.Pointer && !field.IsNil() && !isArray(field) {
			fields(field, path+description.Name+".", visit)
		}
	}
}

func isArray(field reflect.Value) bool { return field.Type() == reflect.TypeFor[*schema.ArrayT]() }

func (f forgery) each(visit func(path string, field reflect.Value)) {
	fields(reflect.ValueOf(f.model), "", visit)
}

func takeApart(t testing.TB, file []byte) (f forgery) {
	must(t, container.Read(bytes.NewReader(file), DefaultMaxBytes, func(r *container.Reader) error {
		f = forgery{r.Model, map[*schema.ArrayT][]int64{}}
		f.each(func(_ string, field reflect.Value) {
			if array, is := field.Interface().(*schema.ArrayT); is && array != nil {
				// The budget of a reader counts on narrower integers, so each array gets a new one.
				roomy := sealed(1, file[headerSize:], DefaultMaxBytes)
				must(t, container.Read(bytes.NewReader(roomy), DefaultMaxBytes, func(r *container.Reader) error {
					f.arrays[array] = container.Get[int64](r, array)
					return nil
				}))
			}
		})
		return nil
	}))
	return f
}

// changeArray replaces the values of an array, which the file may have lacked.
func (f forgery) changeArray(field reflect.Value, change func([]int64) []int64) {
	if field.IsNil() {
		field.Set(reflect.ValueOf(new(schema.ArrayT)))
	}
	array := field.Interface().(*schema.ArrayT)
	f.arrays[array] = change(f.arrays[array])
}

// file uses the forgery up.
func (f forgery) file(t testing.TB, chunkLength int) []byte {
	w := container.NewWriter()
	w.ChunkLength = chunkLength
	f.each(func(_ string, field reflect.Value) {
		if array, is := field.Interface().(*schema.ArrayT); is {
			field.Set(reflect.ValueOf(container.Put(w, f.arrays[array], container.Packed)))
		}
	})
	w.Model = *f.model
	var file bytes.Buffer
	must(t, w.Finish(&file))
	return file.Bytes()
}

func TestSmallChunksHoldTheSameModel(t *testing.T) {
	for _, g := range goldens {
		if !bytes.Equal(saved(t, loaded(t, takeApart(t, g.file(t)).file(t, 7))), saved(t, loaded(t, g.file(t)))) {
			t.Errorf("%s changed", g.name)
		}
	}
}

func TestEachCheckRefusesItsFault(t *testing.T) {
	first := func(values ...int64) func([]int64) []int64 {
		return func(all []int64) []int64 { return append(values, all[min(len(values), len(all)):]...) }
	}
	repeated := func(all []int64) []int64 { return first(all[1])(all) }
	shorter := func(all []int64) []int64 { return all[1:] }
	longer := func(all []int64) []int64 { return append(all, 0, 0) }
	reversed := func(all []int64) []int64 { slices.Reverse(all); return all }
	bits := func(x float64) int64 { return int64(math.Float64bits(x)) }
	for _, c := range []struct {
		golden, field string
		change        any // of an array, or else the new value
		want          string
	}{
		{"sort-auto-frozen", "Job", 2, "job is unknown"},
		{"sort-auto-frozen", "Method", 3, "method is unknown"},
		{"sort-auto-frozen", "Threads", -1, "option is out of range"},
		{"sort-auto-frozen", "Options.Epsilon", math.NaN(), "option is out of range"},
		{"sort-auto-frozen", "RecordSize", -1, "negative size"},
		{"sort-auto-frozen", "LastOrder", repeated, "last order has an entry twice"},
		{"sort-auto-frozen", "LastOrder", first(-1), "last order has -1"},
		{"sort-auto-frozen", "Named", shorter, "last order has 999"},
		{"sort-auto-limiting", "TypicalOrder", first(1000), "typical order has 1000"},
		{"sort-auto-frozen-buckets", "QuantileKeys", reversed, "quantiles"},
		{"sort-auto-frozen-buckets", "QuantileIndices", shorter, "quantiles"},
		{"sort-auto-limiting-ids", "Ids", repeated, "id has two slots"},
		{"sort-auto-limiting-ids", "LastSeen", shorter, "ids do not match"},
		{"sort-auto-limiting-ids", "Named", first(0), "ids do not match"},
		{"sort-auto-limiting-ids", "Spare", first(5, 5), "spare slots has an entry twice"},

		{"sort-entropy-frozen", "Stage", 3, "stage of training is unknown"},
		{"sort-entropy-frozen", "Kind", 4, "kind of value is unknown"},
		{"sort-entropy-frozen", "Values", reversed, "values are not in order"},
		{"sort-entropy-frozen", "Indices", shorter, "differ in number"},
		{"sort-entropy-frozen", "Indices", first(-1), "indices has -1"},
		{"sort-entropy-frozen", "Pivots", first(40), "search tree is out of order"},
		{"sort-entropy-frozen", "Pivots", reversed, "search tree is out of order"},
		{"sort-entropy-frozen", "Pivots", longer, "do not add up"},
		{"sort-entropy-frozen", "Sizes", func(all []int64) []int64 { return append(all, 1) }, "do not add up"},
		{"sort-entropy-sampling", "SampleSlots", first(40), "sampled slots has 40"},
		{"sort-entropy-sampling", "SampleRounds", first(1 << 30), "sampled rounds has"},
		{"sort-entropy-sampling", "SampleRounds", shorter, "differ in number"},
		{"sort-entropy-counting", "Counts", first(41), "counts has 41"},
		{"sort-entropy-counting", "Counts", shorter, "ends in the middle"},
		{"sort-entropy-frozen-bytes", "Lengths", first(1 << 40), "impossible length"},
		{"sort-entropy-frozen-unicode", "Values", longer, "longer than they declare"},
		{"sort-entropy-frozen-records", "Lengths", first(5, 7), "record has the wrong size"},
		{"sort-entropy-frozen-records", "RecordSize", 0, "record has the wrong size"},

		{"triangulate-auto-frozen", "Order", repeated, "vertices has an entry twice"},
		{"triangulate-auto-frozen", "Order", first(100), "vertices has 100"},
		{"triangulate-auto-frozen", "Anchors", longer, "more anchors than vertices"},
		{"triangulate-auto-frozen", "Anchors", shorter, "lacks a coordinate"},
		{"triangulate-auto-frozen", "Anchors", first(bits(math.Inf(1))), "infinite"},
		{"triangulate-auto-frozen", "Frozen", false, "history does not match"},
		{"triangulate-auto-limiting", "Means", first(bits(math.NaN())), "history does not match"},
		{"triangulate-auto-limiting", "Missed", shorter, "history does not match"},

		{"triangulate-entropy-frozen", "Stage", 3, "stage of training is unknown"},
		{"triangulate-entropy-frozen", "Net", first(bits(math.NaN())), "V has too few points"},
		{"triangulate-entropy-frozen", "Net", func([]int64) []int64 { return []int64{1, 1, 2, 2, 3, 3} }, "on a line"},
		{"triangulate-entropy-frozen", "Net", func(all []int64) []int64 { return append(all, all[:2]...) }, "V are not distinct"},
		{"triangulate-entropy-frozen", "Triangles", first(9999), "triangles has 9999"},
		{"triangulate-entropy-frozen", "Triangles", first(0), "visits do not match"},
		{"triangulate-entropy-frozen", "Habits.Counts", first(0), "visits has 0"},
		{"triangulate-entropy-frozen", "Sizes", first(9999), "do not add up"},
		{"triangulate-entropy-counting", "EntropyTriangulator.Counts", first(-1), "triangles has -1"},
		{"triangulate-entropy-sampling", "Samples", longer, "ends in the middle"},
		{"triangulate-entropy-sampling", "Samples", func(all []int64) []int64 { return slices.Repeat(all, 11) }, "too many samples"},
		{"triangulate-entropy-sampling", "Samples", first(slices.Repeat([]int64{-1}, 2*fewPoints.n)...), "round of samples is empty"},
	} {
		t.Run(c.golden+"/"+c.field, func(t *testing.T) {
			f := takeApart(t, goldenNamed(c.golden).file(t))
			f.each(func(path string, field reflect.Value) {
				switch change, is := c.change.(func([]int64) []int64); {
				case !strings.HasSuffix("."+path, "."+c.field):
				case is:
					f.changeArray(field, change)
				default:
					field.Set(reflect.ValueOf(c.change).Convert(field.Type()))
				}
			})
			wantError(t, refusal(f.file(t, 1000)), core.ErrFile, c.want)
		})
	}
}

// A search tree that is a chain gives right answers, in quadratic time.
func TestADeepTreeIsRefused(t *testing.T) {
	f := takeApart(t, saved(t, feed{kind: steadyValues.kind, n: 100}.trained(t, entropy, 30)))
	trees, chain := f.model.EntropySorter.Trees, make([]int64, 100)
	for i := range chain {
		chain[i] = int64(i)
	}
	f.arrays[trees.Sizes], f.arrays[trees.Pivots] = []int64{100}, chain
	wantError(t, refusal(f.file(t, 1000)), core.ErrFile, "too deep")
}
