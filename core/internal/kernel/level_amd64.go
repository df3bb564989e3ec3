package kernel

import "golang.org/x/sys/cpu"

// vectorForms returns the levels above Off that the processor has, in order.
func vectorForms() []forms {
	switch x := cpu.X86; {
	case !(x.HasAVX2 && x.HasFMA && x.HasPOPCNT && x.HasBMI1):
		return nil
	case !(x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL):
		return []forms{avx2}
	}
	return []forms{avx2, avx512}
}

var avx2 = forms{
	level: AVX2,
	wide: sorting[int64]{
		4, []func(dst, src []int64){sort8AVX2, sort16AVX2, sort32AVX2, sort64AVX2}, 8,
		sortFullAVX2, partitionAVX2, compactAVX2, mergeAVX2, gather64, betweenAVX2,
	},
	narrow: sorting[int32]{
		8, []func(dst, src []int32){sort16NarrowAVX2, sort32NarrowAVX2, sort64NarrowAVX2, sort128NarrowAVX2}, 16,
		sortFullNarrowAVX2, partitionNarrowAVX2, compactNarrowAVX2, mergeNarrowAVX2, gather32, betweenNarrowAVX2,
	},
	encode: [layouts]func([]int64, []byte, Codec) Summary{
		Int8: encodeInt8AVX2, Int16: encodeInt16AVX2, Float16: encodeFloat16AVX2,
		Int32: encodeInt32AVX2, Int64: encodeInt64AVX2, Float32: encodeFloat32AVX2, Float64: encodeFloat64AVX2,
	},
	decode: [layouts]func([]byte, []int64, Codec){
		Int32: decodeInt32AVX2, Int64: decodeInt64AVX2, Float32: decodeFloat32AVX2, Float64: decodeFloat64AVX2,
	},
	pack:     packAVX2,
	unpack:   unpackAVX2,
	tied:     tiedAVX2,
	slopes:   slopesAVX2,
	series:   seriesAVX2,
	blend:    blendAVX2,
	zeros:    zerosNarrowAVX2,
	encode32: encodeNarrowAVX2,
	decode32: decodeNarrowAVX2,
	toNarrow: narrowAVX2,
	toWide:   widenAVX2,
	scan:     scanAVX2,
	judge:    judgeAVX2,
	probe:    probeAVX2,
	measure:  measureAVX2,
	weigh:    weighAVX2,
	flips:    flipsScalar,
	emit:     emitScalar,
	link:     linkScalar,
	turn:     turnScalar,
	fetch:    fetchScalar,
	prefetch: prefetchLines,
}

var avx512 = forms{
	level: AVX512,
	wide: sorting[int64]{
		8, []func(dst, src []int64){sort16AVX512, sort32AVX512, sort64AVX512, sort128AVX512}, 16,
		sort128AVX512, partitionAVX512, compactAVX512, mergeAVX512, gather64, betweenAVX2,
	},
	narrow: sorting[int32]{
		16, []func(dst, src []int32){sort32NarrowAVX512, sort64NarrowAVX512, sort128NarrowAVX512, sort256NarrowAVX512}, 32,
		sort256NarrowAVX512, partitionNarrowAVX512, compactNarrowAVX512, mergeNarrowAVX512, gather32, betweenNarrowAVX2,
	},
	encode: [layouts]func([]int64, []byte, Codec) Summary{
		Int8: encodeInt8AVX2, Int16: encodeInt16AVX2, Float16: encodeFloat16AVX2,
		Int32: encodeInt32AVX512, Int64: encodeInt64AVX512, Float32: encodeFloat32AVX512, Float64: encodeFloat64AVX512,
	},
	decode: [layouts]func([]byte, []int64, Codec){
		Int32: decodeInt32AVX512, Int64: decodeInt64AVX512, Float32: decodeFloat32AVX512, Float64: decodeFloat64AVX512,
	},
	pack:     packAVX512,
	unpack:   unpackAVX512,
	tied:     tiedAVX512,
	slopes:   slopesAVX2,
	series:   seriesAVX2,
	blend:    blendAVX2,
	zeros:    zerosNarrowAVX2,
	encode32: encodeNarrowAVX2,
	decode32: decodeNarrowAVX2,
	toNarrow: narrowAVX512,
	toWide:   widenAVX512,
	scan:     scanAVX512,
	judge:    judgeAVX512,
	probe:    probeAVX512,
	measure:  measureAVX512,
	weigh:    weighAVX512,
	flips:    flipsScalar,
	emit:     emitScalar,
	link:     linkScalar,
	turn:     turnScalar,
	fetch:    fetchScalar,
	prefetch: prefetchLines,
}
