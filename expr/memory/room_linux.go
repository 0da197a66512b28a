package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
)

const unlimited = math.MaxInt64

// room returns how many more bytes the limits of the process allow.
func room() int64 {
	return roomIn(os.DirFS("/"), resourceLimit(syscall.RLIMIT_AS), resourceLimit(syscall.RLIMIT_DATA))
}

func roomIn(root fs.FS, addressSpace, data int64) int64 {
	status, _ := fs.ReadFile(root, "proc/self/status") // without it, nothing counts as used
	return min(
		addressSpace-bytesUsed(string(status), "VmSize:"),
		data-bytesUsed(string(status), "VmData:"),
		groupLimit(root)-bytesUsed(string(status), "VmRSS:"),
	)
}

func resourceLimit(resource int) int64 {
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(resource, &limit); err != nil {
		return unlimited
	}
	return int64(min(limit.Cur, unlimited))
}

func bytesUsed(status, label string) int64 {
	_, rest, _ := strings.Cut(status, label)
	number, _, _ := strings.Cut(rest, "kB")
	kilobytes, _ := strconv.ParseInt(strings.TrimSpace(number), 10, 64)
	return kilobytes << 10
}

// groupLimit returns the lowest limit of the process's control group and of those around it, in either version.
func groupLimit(root fs.FS) int64 {
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	lowest := int64(unlimited)
	for line := range strings.Lines(string(groups)) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		switch {
		case controllers == "":
			lowest = min(lowest, lowestAbove(root, "sys/fs/cgroup", group, "memory.max"))
		case strings.Contains(controllers, "memory"):
			lowest = min(lowest, lowestAbove(root, "sys/fs/cgroup/memory", group, "memory.limit_in_bytes"))
		}
	}
	return lowest
}

func lowestAbove(root fs.FS, mount, group, file string) int64 {
	lowest := int64(unlimited)
	for group = path.Clean("/" + group); ; group = path.Dir(group) {
		content, _ := fs.ReadFile(root, path.Join(mount, group, file))
		if limit, err := strconv.ParseInt(strings.TrimSpace(string(content)), 10, 64); err == nil {
			lowest = min(lowest, limit)
		}
		if group == "/" {
			return lowest
		}
	}
}
