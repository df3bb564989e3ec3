package modelfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"slices"
	"syscall"
	"testing"
	"testing/iotest"

	"selfimprove/core"
)

func refusal(file []byte) error {
	_, err := Load(bytes.NewReader(file), Options{Records: records})
	return err
}

// sealed puts a header on a body, by docs/format.md and not by the code under test.
func sealed(version uint32, body []byte, unpacked uint64) []byte {
	le, castagnoli := binary.LittleEndian, crc32.MakeTable(crc32.Castagnoli)
	header := le.AppendUint32([]byte("\x89SIMODL\n"), version)
	header = le.AppendUint32(header, crc32.Checksum(body, castagnoli))
	header = le.AppendUint64(le.AppendUint64(header, uint64(len(body))), unpacked)
	return append(le.AppendUint32(header, crc32.Checksum(header[8:], castagnoli)), body...)
}

const headerSize = 36

func unpackedSize(file []byte) uint64 { return binary.LittleEndian.Uint64(file[24:]) }

func TestARefusalSaysWhatIsWrong(t *testing.T) {
	file := goldenNamed("sort-entropy-frozen").file(t)
	for i := range file {
		wantError(t, refusal(file[:i]), core.ErrFile, fmt.Sprintf("truncated: it ends after %d bytes", i))
		flipped := slices.Clone(file)
		flipped[i] ^= 1 << (i % 8)
		wantError(t, refusal(flipped), core.ErrFile, "damaged")
	}
	wantError(t, refusal(append(slices.Clone(file), 0)), core.ErrFile, "damaged: other data follows")
	for _, foreign := range [][]byte{[]byte("x"), []byte("\x93NUMPY\x01\x00"), make([]byte, 1000), file[headerSize+4:]} {
		wantError(t, refusal(foreign), core.ErrFile, "not a selfimprove model file")
	}
	if !bytes.Equal(sealed(1, file[headerSize:], unpackedSize(file)), file) {
		t.Error("the header is not as documented")
	}
	wantError(t, refusal(sealed(2, nil, 1<<60)), core.ErrFile, "newer than this library: it has format 2")
	wantError(t, refusal(sealed(1, file[headerSize:], DefaultMaxBytes+1)), core.ErrFile, "over the size cap")
}

func TestTheCapCanBeRaisedToWhatTheErrorSays(t *testing.T) {
	file := goldenNamed("triangulate-auto-limiting").file(t)
	size := int64(unpackedSize(file))
	_, err := Load(bytes.NewReader(file), Options{MaxBytes: size - 1})
	wantError(t, err, core.ErrFile, fmt.Sprintf("over the size cap: it unpacks to %d bytes", size))
	_, err = Load(iotest.OneByteReader(iotest.DataErrReader(bytes.NewReader(file))), Options{MaxBytes: size})
	must(t, err)
	wantError(t, refusal(sealed(1, file[headerSize:], uint64(size-1))), core.ErrFile, "more than its header declares")
	_, err = Load(bytes.NewReader(file), Options{MaxBytes: -1})
	wantError(t, err, core.ErrInvalid, "negative")
}

func TestAFailureToReadIsASystemError(t *testing.T) {
	file := goldenNamed("sort-auto-frozen").file(t)
	_, midway := Load(io.MultiReader(bytes.NewReader(file[:100]), iotest.ErrReader(syscall.EIO)), Options{})
	_, missing := LoadFile("missing", Options{})
	_, folder := LoadFile(".", Options{})
	for cause, err := range map[error]error{syscall.EIO: midway, fs.ErrNotExist: missing, syscall.EISDIR: folder} {
		if !errors.Is(err, core.ErrSystem) || !errors.Is(err, cause) || errors.Is(err, core.ErrFile) {
			t.Errorf("got %v, want %v", err, cause)
		}
	}
}
