package installtest

import (
	"debug/buildinfo"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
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

func emulating(t *testing.T, processor string) (mayday []string, sample string) {
	if runtime.GOARCH != "amd64" {
		t.Skip("for x86-64")
	}
	prefix := unpack(t, dist(t))
	qemu, err := exec.LookPath("qemu-x86_64")
	check(t, err)
	return append(bare(t), qemu, "-cpu", processor, prefix+"/bin/mayday"), prefix + "/share/mayday/sample.wav"
}

// Haswell was the first with AVX2. Any newer instruction is illegal on it.
func TestItTranscribesOnTheOldestAVX2Processor(t *testing.T) {
	mayday, sample := emulating(t, "Haswell")
	scanHears(t, mayday, sample)
}

func TestAnOlderProcessorIsNamedAsTheCauseAndStillSpots(t *testing.T) {
	for _, processor := range []string{"Nehalem", "IvyBridge"} { // without AVX, and with it
		mayday, sample := emulating(t, processor)
		scan := exec.CommandContext(t.Context(), mayday[0], append(mayday[1:], "scan", "--json", sample)...)
		out, err := scan.CombinedOutput()
		if scan.ProcessState.ExitCode() != 1 {
			t.Errorf("%s: ended with %v, want status 1", processor, err)
		}
		contains(t, string(out), "this processor lacks AVX2", `"type":"mayday.opened"`)
	}
}
