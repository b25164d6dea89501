package backlog

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"sync/atomic"

	"mayday/internal/source/pcm"
)

const (
	// mostBytes is 52 hours of speech.
	mostBytes = 3e9
	// leftFree is kept for the record, which shares the disk and matters more.
	leftFree = 200e6
)

var (
	errAtLimit = errors.New("the backlog has reached its 3 GB")
	errNoSpace = errors.New("the disk is nearly full")
)

// Disk keeps waiting audio in a folder of its own, a file for each transmission.
type Disk struct {
	dir   string
	free  func() (int64, error)
	limit int64

	serial, used atomic.Int64
}

// file is one transmission's audio on a Disk.
type file struct {
	path string
	size int64
}

// OpenDisk empties dir, and says how many transmissions an earlier run left there. Free measures the disk.
// A folder that cannot be used shows when it is needed, since a monitor can start without it.
func OpenDisk(dir string, free func() (int64, error)) (d *Disk, leftovers int) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".s16" && os.Remove(filepath.Join(dir, entry.Name())) == nil {
			leftovers++
		}
	}
	return &Disk{dir: dir, free: free, limit: mostBytes}, leftovers
}

func (d *Disk) write(samples []float32) (*file, error) {
	f := &file{filepath.Join(d.dir, strconv.FormatInt(d.serial.Add(1), 10)+".s16"), int64(len(samples) * pcm.S16.Size())}
	if d.used.Load()+f.size > d.limit {
		return nil, errAtLimit
	}
	if free, err := d.free(); err == nil && free-f.size < leftFree {
		return nil, errNoSpace
	}
	if err := os.MkdirAll(d.dir, 0o750); err != nil {
		return nil, err
	}
	d.used.Add(f.size)
	if err := os.WriteFile(f.path, pcm.AppendS16(make([]byte, 0, f.size), samples), 0o600); err != nil {
		d.remove(f)
		return nil, err
	}
	return f, nil
}

// take reads a file and removes it.
func (d *Disk) take(f *file) ([]float32, error) {
	defer d.remove(f)
	data, err := os.ReadFile(f.path)
	return pcm.S16.Append(nil, data), err
}

func (d *Disk) remove(f *file) {
	_ = os.Remove(f.path) // or the next start will
	d.used.Add(-f.size)
}
