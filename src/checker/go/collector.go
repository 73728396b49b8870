package main

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	ballastBytes   = 64 << 20
	largeHeapBytes = 320 << 20
)

// paceCollector trades memory for time while the heap is small, and time for memory once it is large.
// By default the collector runs whenever the heap has doubled: all the time at first, and too late at last.
func paceCollector() {
	// It counts towards the heap but is never touched, so it takes no memory.
	ballast := make([]byte, ballastBytes)
	defer runtime.KeepAlive(ballast)
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for range time.Tick(100 * time.Millisecond) {
		if metrics.Read(live); live[0].Value.Uint64() > largeHeapBytes {
			debug.SetGCPercent(50)
			return
		}
	}
}
