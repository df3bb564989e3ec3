//go:build guest

package host

import "runtime"

func init() { runtime.GOMAXPROCS(chosenCores()) }
