package installtest

import (
	"regexp"
	"strings"
	"testing"
)

const config = "/etc/mayday/mayday.yaml"

// service is the installed unit's own command, as its own user.
func service(t *testing.T) []string {
	unit := read(t, "/lib/systemd/system/mayday.service")
	setting := func(name string) string {
		return regexp.MustCompile(`(?m)^` + name + `=(.*)`).FindStringSubmatch(unit)[1]
	}
	user := setting("User")
	return append([]string{"setpriv", "--reuid", user, "--regid", user, "--init-groups", "env", "-i"}, strings.Fields(setting("ExecStart"))...)
}

func TestThePackageInstallsAndDoesTheMainJob(t *testing.T) {
	sandboxed(t, func() {
		run(t, "dpkg", "--install", packed(t, "/dist", ".deb"))
		if changed := run(t, "dpkg", "--verify", "mayday"); changed != "" {
			t.Errorf("these do not match their checksums:\n%s", changed)
		}
		contains(t, run(t, "dpkg-query", "--show", "--showformat=${Depends}", "mayday"), "libc6 (>=", "libportaudio2", "libstdc++6")
		contains(t, run(t, "stat", "--format=%U:%G %a", "/etc/mayday", "/var/lib/mayday"), "root:mayday 750\nmayday:mayday 750")
		if complaints := run(t, "systemd-analyze", "verify", "mayday.service", "mayday-worker.service"); strings.Contains(complaints, "mayday") {
			t.Error(complaints)
		}
		contains(t, shell(t, `. /usr/share/bash-completion/completions/mayday; complete -p mayday`), "__start_mayday")
		contains(t, read(t, "/usr/share/zsh/vendor-completions/_mayday"), "#compdef mayday")
		contains(t, read(t, "/usr/share/fish/vendor_completions.d/mayday.fish"), "complete -c mayday")
		contains(t, read(t, "/usr/share/doc/mayday/copyright"), "2022 OpenAI", "The ggml authors", "= modernc.org/sqlite v")
		doesTheMainJob(t, "/usr")
	})
}

func TestUpgradingAndRemovingKeepTheConfigAndTheRecord(t *testing.T) {
	sandboxed(t, func() {
		deb := packed(t, "/dist", ".deb")
		run(t, "dpkg", "--install", deb)
		shell(t, `echo '# ours' >>$1`, config)
		listenDelivers(t, append(service(t), "--http", "off"), "/usr/share/mayday/sample.wav") // a console would keep it running
		record := func() string { return shell(t, `find /var/lib/mayday -type f -exec sha256sum {} + | sort`) }
		ours, recorded := read(t, config), record()
		contains(t, recorded, ".wav")

		shell(t, `dpkg-deb --raw-extract $1 /tmp/next
			sed -i 's/^Version: /&1:/' /tmp/next/DEBIAN/control
			echo '# theirs' >>/tmp/next$2
			dpkg-deb -Znone --build /tmp/next /tmp/next.deb`, deb, config)
		for _, step := range []string{"--install --force-confdef /tmp/next.deb", "--remove mayday"} {
			shell(t, "dpkg "+step)
			if read(t, config) != ours || record() != recorded {
				t.Errorf("dpkg %s changed the config or the record", step)
			}
		}
		shell(t, `test ! -e /usr/bin/mayday -a ! -e /usr/share/mayday`)

		contains(t, run(t, "dpkg", "--purge", "mayday"), "Kept mayday's events")
		if record() != recorded {
			t.Error("purging changed the record")
		}
	})
}
