package installtest

import (
	"debug/buildinfo"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func unpack(t *testing.T, folder string) (prefix string) {
	prefix = t.TempDir()
	run(t, "tar", "-xzf", packed(t, folder, ".tar.gz"), "-C", prefix, "--strip-components=1")
	return prefix
}

func TestTheTarballDoesTheMainJobWhereverItIsUnpacked(t *testing.T) {
	sandboxed(t, func() {
		shell(t, `cd /dist && sha256sum --check SHA256SUMS`)
		prefix := unpack(t, "/dist")
		doesTheMainJob(t, prefix)

		run(t, "tar", "-xzf", packed(t, "/dist", ".tar.gz"), "-C", "/usr/local", "--strip-components=1", "--no-overwrite-dir")
		if complaints := run(t, "systemd-analyze", "verify", "mayday.service", "mayday-worker.service"); strings.Contains(complaints, "mayday") {
			t.Error(complaints)
		}
	})
}

func TestTheProgramHoldsNoPathOfTheBuildMachine(t *testing.T) {
	path := unpack(t, dist(t)) + "/bin/mayday"
	checkout, err := filepath.Abs("../..")
	check(t, err)
	whisper, err := os.Readlink("../../third_party/whisper")
	check(t, err)
	program := read(t, path)
	for _, folder := range append(strings.Fields(run(t, "go", "env", "GOROOT", "GOMODCACHE")), checkout+"/cmd", filepath.Dir(whisper)) {
		if at := strings.Index(program, folder+"/"); at >= 0 {
			t.Errorf("it holds %.100q", program[at:])
		}
	}
	info, err := buildinfo.ReadFile(path)
	check(t, err)
	contains(t, info.String(), "-trimpath=true")
}
