//go:build unix

package main

import "C"

import "syscall"

func errno(cause syscall.Errno) C.int { return C.int(cause) }
