package backlog

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"mayday/audio"
	"mayday/internal/recognition"
)

// rig stands for the queue, and finishes a job only when told.
type rig struct {
	*Backlog
	t *testing.T

	mu        sync.Mutex
	submitted []recognition.Job
	order     []int
	results   map[int]recognition.Result
}

func plenty() (int64, error) { return 1e12, nil }

func newRig(t *testing.T, disk *Disk) *rig {
	r := &rig{t: t, results: map[int]recognition.Result{}}
	r.Backlog = New(func(job recognition.Job) {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.submitted = append(r.submitted, job)
	}, 1, disk)
	return r
}

// add queues ten seconds of audio, spoken at the second id, and checks that the same comes back.
func (r *rig) add(id int, rank Rank) {
	level := float32(id) / (1 << 15)
	var back []float32
	r.Add(Entry{
		Rank: rank, Group: id % 2, Start: float64(id), Leaving: func(samples []float32) { back = samples },
		Job: recognition.Job{Samples: slices.Repeat([]float32{level}, 10*audio.Rate), Done: func(result recognition.Result) {
			r.mu.Lock()
			defer r.mu.Unlock()
			if !errors.Is(result.Err, os.ErrNotExist) && (len(back) != 10*audio.Rate || back[0] != level) {
				r.t.Errorf("job %d came back with other audio", id)
			}
			r.order, r.results[id] = append(r.order, id), result
		}},
	})
	synctest.Wait()
}

func (r *rig) finish(jobs int) {
	for range jobs {
		time.Sleep(time.Second)
		r.mu.Lock()
		if len(r.submitted) == 0 {
			r.mu.Unlock()
			continue
		}
		job := r.submitted[0]
		r.submitted = r.submitted[1:]
		r.mu.Unlock()
		job.Done(recognition.Result{})
		synctest.Wait()
	}
}

func (r *rig) dropped() (ids []int) {
	return slices.DeleteFunc(slices.Clone(r.order), func(id int) bool { return !errors.Is(r.results[id].Err, recognition.ErrDropped) })
}

func TestJobsGoByRankAndThenByAge(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, nil)
		for id, rank := range []Rank{Routine, Routine, Routine, Hot, Routine, Open, Suspect, Now, Routine} {
			r.add(id, rank)
		}
		r.Promote(0, 3, 5, Open)
		if len(r.submitted) != 2 || r.submitted[0].Priority != recognition.Routine || r.submitted[1].Priority != recognition.Emergency {
			t.Errorf("%d jobs were submitted, and not the first and the one that cannot wait", len(r.submitted))
		}
		r.finish(9)
		if want := []int{0, 7, 6, 4, 5, 3, 1, 2, 8}; !slices.Equal(r.order, want) || r.results[8].Waited != 8*time.Second {
			t.Errorf("got %v, want %v; the last waited %v", r.order, want, r.results[8].Waited)
		}
	})
}

func TestAudioWaitsOnDiskAndAllComesBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		disk, _ := OpenDisk(t.TempDir(), plenty)
		r, random := newRig(t, disk), rand.New(rand.NewPCG(8, 8))
		const jobs = 400
		for id := range jobs {
			r.add(id, Rank(random.IntN(int(Routine)))+1)
			if random.IntN(4) == 0 {
				r.finish(1)
				r.Promote(0, float64(random.IntN(jobs)), jobs, Hot)
			}
			if r.inMemory > spillAbove {
				t.Fatalf("%d samples are in memory", r.inMemory)
			}
		}
		if s := r.Status(); s.Audio != time.Duration(s.Waiting)*10*time.Second || s.Audio < 40*time.Minute || s.DiskBytes == 0 {
			t.Errorf("%+v", s)
		}
		r.finish(jobs)
		files, _ := os.ReadDir(disk.dir)
		if len(r.order) != jobs || len(r.results) != jobs || len(r.dropped()) > 0 || len(files) > 0 || r.Status() != (Status{}) {
			t.Errorf("%d done, %v dropped, %d files left, %+v", len(r.order), r.dropped(), len(files), r.Status())
		}
	})
}

func TestWithNoRoomRoutineWorkIsDroppedFirstUntilThereIsSome(t *testing.T) {
	for name, hinder := range map[string]func(*Disk){
		"at the limit": func(d *Disk) { d.limit = 0 },
		"a full disk":  func(d *Disk) { d.free = func() (int64, error) { return leftFree, nil } },
		"no folder":    func(d *Disk) { d.dir = filepath.Join(os.DevNull, "backlog") },
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				dir := t.TempDir()
				disk, _ := OpenDisk(dir, plenty)
				hinder(disk)
				r := newRig(t, disk)
				for id := range 93 {
					r.add(id, Routine)
				}
				r.add(93, Hot)
				if !slices.Equal(r.dropped(), []int{91, 92}) || r.Status().DiskErr == nil {
					t.Errorf("dropped %v, with %+v", r.dropped(), r.Status())
				}
				disk.dir, disk.free, disk.limit = dir, plenty, mostBytes
				r.add(94, Hot)
				r.add(95, Routine)
				if len(r.dropped()) != 2 || r.Status().DiskErr != nil {
					t.Errorf("dropped %v, with %+v", r.dropped(), r.Status())
				}
			})
		})
	}
}

func TestLeftoversAreRemovedAndAMissingFileIsADrop(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		disk, _ := OpenDisk(t.TempDir(), plenty)
		r := newRig(t, disk)
		for id := range 15 {
			r.add(id, Routine)
		}
		if _, leftovers := OpenDisk(disk.dir, plenty); leftovers != 2 {
			t.Errorf("%d leftovers", leftovers)
		}
		r.finish(15)
		if len(r.order) != 15 || !slices.Equal(r.dropped(), []int{13, 14}) {
			t.Errorf("%d done, %v dropped", len(r.order), r.dropped())
		}
	})
}
