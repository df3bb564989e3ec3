package hilbert

const (
	stepLevels  = 4 // of the curve, in one look-up
	curveLevels = 3 * stepLevels
)

// A pose is how the curve lies in a square: any combination of these.
const (
	transposed = 1 << iota
	halfTurned
)

// steps maps a pose, 4 bits of x and 4 of y to the position of that cell along the curve,
// in the low 8 bits, and its pose, in the bits above.
var steps = func() (table [4 << 8]uint16) {
	for entry := range table {
		pose, along := entry>>8, 0
		for level := stepLevels - 1; level >= 0; level-- {
			x, y := entry>>(stepLevels+level)&1, entry>>level&1
			if pose&halfTurned != 0 {
				x, y = 1-x, 1-y
			}
			if pose&transposed != 0 {
				x, y = y, x
			}
			along = along<<2 | 3*x ^ y
			if y == 0 {
				pose ^= transposed | x*halfTurned
			}
		}
		table[entry] = uint16(pose<<8 | along)
	}
	return table
}()

// position returns how far along the curve a cell is.
func position(x, y uint32) uint32 {
	coarse := uint32(steps[x>>4&0xf0|y>>8&0xf])
	middle := uint32(steps[coarse&0x300|x&0xf0|y>>4&0xf])
	fine := uint32(steps[middle&0x300|x<<4&0xf0|y&0xf])
	return coarse&0xff<<16 | middle&0xff<<8 | fine&0xff
}
