package main

// #include "selfimprove.h"
import "C"

import (
	"cmp"
	"math"
	"unsafe"

	"selfimprove/core"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
	"selfimprove/core/triangulator"
)

// The sizes of the structs in the first release. They stay as they are when a struct grows.
const (
	oldestOptions     = 40
	oldestStack       = 72
	oldestGroups      = 32
	oldestProgress    = 24
	oldestRecords     = 32
	oldestReport      = 88
	oldestLoadOptions = 24
	oldestMesh        = 64
	oldestQueries     = 40
	oldestWeightLists = 48
	oldestFields      = 40
	oldestMeshes      = 112
	oldestRegion      = 64
	oldestRidges      = 48
	oldestPolygons    = 48
	oldestCells       = 88
	oldestCover       = 64
)

func readOptions(p *C.si_options) (lifecycle.Options, error) {
	if p == nil {
		return lifecycle.Options{}, nil
	}
	o, err := readStruct("options", p, oldestOptions)
	if err == nil && o.method != C.SI_METHOD_ENTROPY && (o.epsilon != 0 || o.memory_limit != 0) {
		err = core.Errorf(core.ErrInvalid, "epsilon and memory_limit are for the method entropy alone")
	}
	return lifecycle.Options{
		Method:      lifecycle.Method(o.method),
		Threads:     int(o.threads),
		Seed:        uint64(o.seed),
		Epsilon:     float64(o.epsilon),
		MemoryLimit: int(min(o.memory_limit, math.MaxInt)),
	}, err
}

// A stack is an si_stack whose data has not been given a type yet.
type stack struct {
	lifecycle.Shape
	groups   lifecycle.Groups
	itemType int64
	itemSize uint
	data     unsafe.Pointer
	total    uint
	periods  []triangulator.Period
}

func readStack(p *C.si_stack) (stack, error) {
	c, err := readStruct("stack", p, oldestStack)
	if err != nil {
		return stack{}, err
	}
	if max(c.rounds, c.items) > math.MaxInt {
		return stack{}, core.Errorf(core.ErrInvalid, "a stack cannot have %d rounds of %d items", c.rounds, c.items)
	}
	s := stack{
		Shape:    lifecycle.Shape{Rounds: int(c.rounds), Items: int(c.items)},
		itemType: int64(c._type),
		itemSize: uint(c.item_size),
		data:     c.data,
		total:    product(uint(c.rounds), uint(c.items)),
	}
	if c.progress != nil {
		s.Progress, err = shareProgress(c.progress)
		if err != nil {
			return s, err
		}
	}
	if c.periodic != nil || c.periodic_count > 0 {
		s.periods, err = slice[triangulator.Period]("stack->periodic", unsafe.Pointer(c.periodic), uint(c.periodic_count))
		if err != nil {
			return s, err
		}
	}
	if c.groups != nil {
		s.groups, err = readGroups(c.groups, s.total)
		if err != nil {
			return s, err
		}
	}
	if c.sources != nil || c.source_count > 0 {
		s.Sources, err = slice[int64]("stack->sources", unsafe.Pointer(c.sources), uint(c.source_count))
	}
	return s, err
}

// shareProgress views the caller's struct in place, since other threads use it during the call.
func shareProgress(p *C.si_progress) (*lifecycle.Progress, error) {
	if _, err := readStruct("stack->progress", p, oldestProgress); err != nil {
		return nil, err
	}
	shared, err := slice[lifecycle.Progress]("stack->progress", unsafe.Pointer(&p.rounds), 1)
	if err != nil {
		return nil, err
	}
	return &shared[0], nil
}

func readValues(p *C.si_stack) (sorter.Stack, lifecycle.Groups, error) {
	s, err := readStack(p)
	if err != nil {
		return sorter.Stack{}, s.groups, err
	}
	valueType := sorter.Type(s.itemType - C.SI_BOOL) // the header lists them in the same order
	width := uint(valueType.Width())
	switch {
	case s.periods != nil:
		return sorter.Stack{}, s.groups, errPeriodicStack
	case s.itemType < C.SI_BOOL || s.itemType > C.SI_RECORD:
		return sorter.Stack{}, s.groups, core.Errorf(core.ErrType, "a sorter cannot take items of type %d", s.itemType)
	case width == 0 && (s.itemSize == 0 || s.itemSize > addressable):
		return sorter.Stack{}, s.groups, core.Errorf(core.ErrInvalid, "stack->item_size is %d: set it to the bytes of an item", s.itemSize)
	case width == 0:
		width = s.itemSize
	}
	data, err := slice[byte]("stack->data", s.data, product(s.total, width))
	return sorter.Stack{Shape: s.Shape, Type: valueType, Data: data, Size: int(width)}, s.groups, err
}

func readPoints(p *C.si_stack) (triangulator.Frames, error) {
	s, err := readStack(p)
	if err != nil {
		return triangulator.Frames{}, err
	}
	if s.itemType != C.SI_POINT {
		return triangulator.Frames{}, core.Errorf(core.ErrType, "a triangulator takes SI_POINT, not items of type %d", s.itemType)
	}
	points, err := slice[triangulator.Point]("stack->data", s.data, s.total)
	return triangulator.Frames{Stack: triangulator.Stack{Shape: s.Shape, Points: points}, Periods: s.periods, Groups: s.groups}, err
}

func readMesh(p *C.si_mesh) (m triangulator.Inquiry, err error) {
	c, err := readStruct("mesh", p, oldestMesh)
	if err != nil {
		return m, err
	}
	var bad [5]error
	m.Torus, bad[4] = readTorus(&c)
	m.Points, bad[0] = slice[triangulator.Point]("mesh->points", unsafe.Pointer(c.points), uint(c.point_count))
	m.Triangles, bad[1] = slice[[3]int32]("mesh->triangles", unsafe.Pointer(c.triangles), uint(c.triangle_count))
	if c.neighbors != nil {
		m.Neighbors, bad[2] = slice[[3]int32]("mesh->neighbors", unsafe.Pointer(c.neighbors), uint(c.triangle_count))
	}
	m.Index, bad[3] = slice[int32]("mesh->index", unsafe.Pointer(c.index), uint(c.index_count))
	m.Vouched, m.Blur = c.vouched != 0, triangulator.Point{X: float64(c.blur[0]), Y: float64(c.blur[1])}
	return m, cmp.Or(bad[:]...)
}

// readQueries returns the query points, and sets the interpolation options of m.
func readQueries(p *C.si_queries, m *triangulator.Inquiry) (triangulator.Queries, error) {
	c, err := readStruct("queries", p, oldestQueries)
	if err != nil {
		return triangulator.Queries{}, err
	}
	m.Method, m.MaxEdge = triangulator.Interpolation(c.method), float64(c.max_edge) // the header has the same order
	points, err := slice[triangulator.Point]("queries->points", unsafe.Pointer(c.points), uint(c.count))
	return triangulator.Queries{Points: points, Tolerance: float64(c.tolerance), Threads: int(c.threads)}, err
}

func readFields(p *C.si_fields) (fields triangulator.Fields, points int, err error) {
	c, err := readStruct("fields", p, oldestFields)
	if err != nil {
		return fields, 0, err
	}
	if max(c.point_count, c.field_count) > math.MaxInt {
		return fields, 0, core.Errorf(core.ErrInvalid, "there cannot be %d fields over %d points", c.field_count, c.point_count)
	}
	values, err := slice[float64]("fields->values", unsafe.Pointer(c.values), product(uint(c.point_count), uint(c.field_count)))
	return triangulator.Fields{Values: values, Count: int(c.field_count), Fill: float64(c.fill)}, int(c.point_count), err
}

func writeReport(p *C.si_model_report, m model) error {
	r := m.Report()
	report := C.si_model_report{
		phase:        C.int32_t(r.Phase),
		strategy:     C.int32_t(r.Strategy),
		rounds:       C.uint64_t(r.Rounds),
		sources:      C.uint64_t(r.Sources),
		model_bytes:  C.uint64_t(r.ModelBytes),
		kind:         C.SI_KIND_SORTER,
		method:       C.int32_t(r.Method),
		epsilon:      C.double(r.Epsilon),
		entropy_bits: C.double(r.EntropyBits),
		comparisons:  C.double(r.Comparisons),
		over_budget:  C.uint64_t(r.OverBudget),
	}
	if _, is := m.(*triangulator.Triangulator); is {
		report.kind = C.SI_KIND_TRIANGULATOR
	}
	if r.MemoryLimited {
		report.memory_limited = 1
	}
	return writeStruct("report", p, oldestReport, report)
}
