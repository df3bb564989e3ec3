package container

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/klauspost/compress/zstd"

	"selfimprove/core"
	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/mem"
)

// A Reader holds a file whose checksums are right. Nothing else about it is to be trusted.
type Reader struct {
	Model *schema.ModelT

	frames  [][]byte
	budget  int // what is left of the unpacked size that the header declared
	message []byte
}

// A refusal is the panic that ends the reading of a file.
type refusal struct{ error }

// Read takes a whole file from in, and calls restore on it. It refuses a file that is larger than
// maxBytes, packed or unpacked.
func Read(in io.Reader, maxBytes int64, restore func(*Reader) error) (err error) {
	body, unpacked, err := readBody(in, uint64(min(maxBytes, math.MaxInt/8)))
	if err != nil {
		return err
	}
	defer func() {
		if cause := recover(); cause != nil {
			refused, is := cause.(refusal)
			if !is {
				panic(cause)
			}
			err = refused.error
		}
	}()
	r := &Reader{budget: unpacked}
	r.split(body)
	r.parse(len(r.frames)-1, func(message []byte) { r.Model = schema.GetRootAsModel(message, 0).UnPack() })
	r.spend(len(r.message))
	return restore(r)
}

// Refuse ends the reading, and makes Read return an error that says what is wrong.
func (r *Reader) Refuse(format string, args ...any) {
	panic(refusal{damaged("its checksums are right, but " + fmt.Sprintf(format, args...))})
}

// Require refuses the file unless the condition holds. fault says what is wrong.
func (r *Reader) Require(condition bool, fault string) {
	if !condition {
		r.Refuse("%s", fault)
	}
}

func readBody(in io.Reader, maxBytes uint64) (body []byte, unpacked int, err error) {
	start, err := readUpTo(in, headerSize)
	if err != nil {
		return nil, 0, err
	}
	h, err := decodeHeader(start)
	if err != nil {
		return nil, 0, err
	}
	if size := max(h.BodyBytes, h.Unpacked); size > maxBytes {
		return nil, 0, core.Errorf(core.ErrFile,
			"the model file is over the size cap: it unpacks to %d bytes, and the cap is %d; raise the cap to load it", size, maxBytes)
	}
	body, err = readUpTo(in, int(h.BodyBytes)+1)
	switch {
	case err != nil:
	case len(body) < int(h.BodyBytes):
		err = truncated(headerSize + len(body))
	case len(body) > int(h.BodyBytes):
		err = damaged("other data follows its end")
	case checksum(body) != h.BodySum:
		err = damaged("its body fails its checksum")
	}
	return body, int(h.Unpacked), err
}

// readUpTo returns n bytes, or fewer if the input ends.
func readUpTo(in io.Reader, n int) (data []byte, err error) {
	for len(data) < n && err == nil {
		data = growToward(data, 1, n)
		var read int
		read, err = in.Read(data[len(data):cap(data)])
		data = data[:len(data)+read]
	}
	if err == io.EOF {
		err = nil
	}
	return data, core.SystemError(err)
}

// growToward returns s with the capacity for more elements, growing it toward a declared length.
// The file may lie about that length, so the capacity stays in proportion to what has been read.
func growToward[T any](s []T, more, declared int) []T {
	const onTrust, growth = 1 << 20, 8
	if len(s)+more <= cap(s) {
		return s
	}
	return append(mem.Make[T](min(declared, max(onTrust, growth*(len(s)+more))))[:0], s...)
}

func (r *Reader) split(body []byte) {
	for len(body) > 0 {
		r.Require(len(body) > 4, "a block is cut short")
		size, rest := uint64(binary.LittleEndian.Uint32(body)), body[4:]
		r.Require(size > 0 && size <= uint64(len(rest)), "a block has an impossible length")
		r.frames, body = mem.Append(r.frames, rest[:size]), rest[size:]
	}
}

var decoder = sync.OnceValue(func() *zstd.Decoder {
	d, err := zstd.NewReader(nil, zstd.WithDecoderMaxMemory(maxMessage))
	if err != nil {
		panic(err)
	}
	return d
})

// parse decompresses a block, and passes it to the flatbuffers accessors. They index a slice that
// ends with the message, so an offset outside it causes a panic and not a stray read.
func (r *Reader) parse(block int, access func(message []byte)) {
	r.Require(block >= 0 && block < len(r.frames), "a block is missing")
	var err error
	r.message, err = decoder().DecodeAll(r.frames[block], r.message[:0])
	if err != nil {
		r.Refuse("block %d does not decompress: %v", block, err)
	}
	defer func() {
		if recover() != nil {
			r.Refuse("an offset leads outside block %d", block)
		}
	}()
	access(slices.Clip(r.message))
}

// spend counts unpacked bytes against the size that the header declared.
func (r *Reader) spend(bytes int) {
	r.budget -= bytes
	r.Require(r.budget >= 0, "it unpacks to more than its header declares")
}
