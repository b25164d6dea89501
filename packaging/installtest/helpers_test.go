package installtest

import (
	"encoding/json"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

func dist(t *testing.T) string {
	folder := os.Getenv("MAYDAY_DIST")
	if folder == "" {
		t.Skip("run make test-install")
	}
	return folder
}

// sandboxed runs the test again in a throwaway system with no network, where body may do as it likes.
func sandboxed(t *testing.T, body func()) {
	if os.Getenv("MAYDAY_SANDBOX") == "" {
		self, err := os.Executable()
		check(t, err)
		contains(t, run(t, "./sandbox", dist(t), self, "-test.v", "-test.timeout=5m", "-test.run", "^"+t.Name()+"$"), "--- PASS: "+t.Name())
		return
	}
	interfaces, err := net.Interfaces()
	check(t, err)
	if slices.ContainsFunc(interfaces, func(i net.Interface) bool { return i.Flags&net.FlagUp != 0 && i.Flags&net.FlagLoopback == 0 }) {
		t.Fatalf("the sandbox has a network: %v", interfaces)
	}
	body()
}

// packed is the file in a folder's SHA256SUMS with that ending. Older builds may lie beside it.
func packed(t *testing.T, folder, ending string) string {
	for _, name := range strings.Fields(read(t, filepath.Join(folder, "SHA256SUMS"))) {
		if strings.HasSuffix(name, ending) {
			return filepath.Join(folder, name)
		}
	}
	t.Fatalf("SHA256SUMS names no %s", ending)
	return ""
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	return string(data)
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%.3000s", want, text)
		}
	}
}

// run returns all that a command printed, and requires it to succeed.
func run(t *testing.T, command ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), command[0], command[1:]...).CombinedOutput()
	if err != nil {
		t.Fatalf("%q: %v\n%s", command, err, out)
	}
	return string(out)
}

// shell runs a script, with args as $1 and so on.
func shell(t *testing.T, script string, args ...string) string {
	t.Helper()
	return run(t, append([]string{"bash", "-euo", "pipefail", "-c", script, "bash"}, args...)...)
}

// bare is the start of a command that runs in an empty home, with nothing else in its environment.
func bare(t *testing.T) []string {
	home := t.TempDir()
	return []string{"env", "-i", "-C", home, "HOME=" + home}
}

type event struct {
	Type   string
	Report struct{ Unit, Floor string }
}

// isTheSample needs the speech model, since the spotter alone knows no unit.
func isTheSample(e event) bool {
	return strings.HasPrefix(e.Type, "mayday.") && e.Report.Unit == "Truck 8" && e.Report.Floor == "3"
}

func scanHears(t *testing.T, mayday []string, sample string) {
	t.Helper()
	out := run(t, slices.Concat(mayday, []string{"scan", "--json", sample})...)
	for line := range strings.Lines(out) {
		var e event
		if json.Unmarshal([]byte(line), &e) == nil && isTheSample(e) {
			return
		}
	}
	t.Errorf("scan did not hear Truck 8 on floor 3:\n%s", out)
}

func listenDelivers(t *testing.T, listen []string, sample string) {
	t.Helper()
	var (
		mu        sync.Mutex
		delivered []event
	)
	hook := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		var e event
		if json.NewDecoder(r.Body).Decode(&e) == nil {
			delivered = append(delivered, e)
		}
	}))
	defer hook.Close()
	out := run(t, slices.Concat(listen, []string{"--webhook", hook.URL, sample})...)
	mu.Lock()
	defer mu.Unlock()
	if !slices.ContainsFunc(delivered, isTheSample) {
		t.Errorf("the webhook got %+v, and not Truck 8 on floor 3:\n%s", delivered, out)
	}
}

// doesTheMainJob proves the program under a prefix, with only what was installed beside it.
func doesTheMainJob(t *testing.T, prefix string) {
	t.Helper()
	mayday, sample := append(bare(t), prefix+"/bin/mayday"), prefix+"/share/mayday/sample.wav"
	scanHears(t, mayday, sample)
	listenDelivers(t, append(mayday, "listen"), sample)
}
