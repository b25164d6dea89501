package installtest

import (
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

// scanOn scans the sample's first words, "Mayday, mayday, mayday", on an emulated processor.
func scanOn(t *testing.T, processor string) (status int, printed string) {
	if runtime.GOARCH != "amd64" {
		t.Skip("for x86-64")
	}
	prefix := unpack(t, dist(t))
	clip := prefix + "/clip.wav"
	run(t, "ffmpeg", "-nostdin", "-i", prefix+"/share/mayday/sample.wav", "-t", "1.4", clip)
	// Emulation is so slow that the recogniser would be given up as stuck, so its clock is slowed too.
	command := append(bare(t), "PATH=/usr/local/bin:/usr/bin", "faketime", "-f", "+0 x0.02",
		"qemu-x86_64", "-cpu", processor, prefix+"/bin/mayday", "scan", "--json", "--workers", "1", clip)
	scan := exec.CommandContext(t.Context(), command[0], command[1:]...)
	out, _ := scan.CombinedOutput() // the status tells
	for line := range strings.Lines(string(out)) {
		if !strings.Contains(line, "TCG doesn't support") {
			printed += line
		}
	}
	return scan.ProcessState.ExitCode(), printed
}

// Haswell was the first with AVX2, so any newer instruction is illegal on it. Some virtual machines also hide BMI2.
func TestItTranscribesOnTheOldestAVX2Processor(t *testing.T) {
	status, printed := scanOn(t, "Haswell,-bmi2")
	if contains(t, printed, `"text":"Mayday`); status != 0 {
		t.Errorf("status %d", status)
	}
}

func TestAnOlderProcessorIsNamedAsTheCauseAndStillSpots(t *testing.T) {
	for _, processor := range []string{"Nehalem", "IvyBridge"} { // without AVX, and with it
		status, printed := scanOn(t, processor)
		if contains(t, printed, "this processor lacks AVX2", `"type":"mayday.opened"`); status != 1 {
			t.Errorf("%s: status %d, want 1", processor, status)
		}
	}
}
