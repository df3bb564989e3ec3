package group

// BlockSize lets the tests choose their sizes around it.
const BlockSize = blockSize
