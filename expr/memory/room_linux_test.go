package memory

import (
	"testing"
	"testing/fstest"
)

func TestDefaultFollowsTheLimitsOfTheProcess(t *testing.T) {
	const mebibyte = 1 << 20
	for _, c := range []struct {
		name               string
		addressSpace, data int64
		groups, file       string
		want               int64
	}{
		{"none", unlimited, unlimited, "0::/a\n", "other", 2048},
		{"address space", 1400 * mebibyte, unlimited, "", "other", 100},
		{"data", unlimited, 500 * mebibyte, "", "other", 100},
		{"hardly any room", unlimited, 101 * mebibyte, "", "other", 8},
		{"a group around its own", unlimited, unlimited, "0::/a/b\n", "sys/fs/cgroup/a/memory.max", 120},
		{"a container of version 1", unlimited, unlimited, "5:cpu:/x\n4:memory:/x\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes", 120},
	} {
		root := fstest.MapFS{
			"proc/self/status":             {Data: []byte("VmSize:\t 1024000 kB\nVmRSS:\t 20480 kB\nVmData:\t 102400 kB\n")},
			"proc/self/cgroup":             {Data: []byte(c.groups)},
			"sys/fs/cgroup/a/b/memory.max": {Data: []byte("max\n")},
			c.file:                         {Data: []byte("524288000\n")},
		}
		if got := within(roomIn(root, c.addressSpace, c.data)) / mebibyte; got != c.want {
			t.Errorf("%s: got %d MiB, want %d", c.name, got, c.want)
		}
	}
}
