package installtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The clone holds only what is committed. It shares this user's caches, so little is compiled again.
func TestAClone(t *testing.T) {
	dist(t)
	checkout, err := filepath.Abs("../..")
	check(t, err)
	if _, err := os.Stat(checkout + "/.git"); err != nil {
		t.Skip("this is not a git checkout")
	}
	for _, inherited := range []string{"CGO_ENABLED", "CGO_CPPFLAGS", "CGO_LDFLAGS", "MAKEFLAGS"} {
		t.Setenv(inherited, "")
	}
	t.Setenv("MAYDAY_MODELS", t.TempDir()) // the last commit's model must not replace the working tree's
	t.Chdir(t.TempDir())
	run(t, "git", "clone", "--depth=1", "file://"+checkout, "mayday")
	prefix := t.TempDir()
	run(t, "make", "-C", "mayday", "install", "DESTDIR=", "PREFIX="+prefix)

	t.Run("installs a program that does the main job", func(t *testing.T) { doesTheMainJob(t, prefix) })

	t.Run("uninstalls every file", func(t *testing.T) {
		run(t, "make", "-C", "mayday", "uninstall", "DESTDIR=", "PREFIX="+prefix)
		if left := run(t, "find", prefix, "-type", "f"); left != "" {
			t.Error(left)
		}
	})

	t.Run("is embedded in another module as the manual says", func(t *testing.T) {
		_, steps, _ := strings.Cut(read(t, "mayday/docs/embedding.md"), "```sh\n")
		steps, _, _ = strings.Cut(steps, "```")
		contains(t, shell(t, steps), "mayday.opened: Truck 8, floor 3")
	})
}

func TestVersionsSortInTheOrderOfRelease(t *testing.T) {
	dist(t)
	previous := "0~"
	for _, described := range []string{"41e2666", "41e2666-dirty", "v0.9.0", "v1.0.0-rc1", "v1.0.0", "v1.0.0-2-gfe12345", "v1.0.0-10-gab12345", "1.0.1"} {
		version := strings.TrimSpace(run(t, "../version", described))
		run(t, "dpkg", "--validate-version", version)
		if exec.Command("dpkg", "--compare-versions", previous, "lt", version).Run() != nil {
			t.Errorf("%s gives %s, which is not after %s", described, version, previous)
		}
		previous = version
	}
}
