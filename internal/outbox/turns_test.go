package outbox

import "testing"

func TestOnlyTheSameReceiverIsTheSameDestination(t *testing.T) {
	cad := WebhookConfig("cad", "https://cad.example.org/hook").destination()
	if cad != WebhookConfig("cad", "https://cad.example.org/hook").destination() || cad == WebhookConfig("cad", "https://cad.example.org/other").destination() {
		t.Error("a destination does not follow its URL")
	}
	for address, want := range map[string]bool{
		"https://cad.example.org": true, "tcp://10.0.0.5:1883": true, "http://127.0.0.1:9093": false, "http://[::1]/": false, "http://LOCALHOST": false, "": false,
	} {
		if isElsewhere(address) != want {
			t.Errorf("%q is elsewhere: %v", address, !want)
		}
	}
}
