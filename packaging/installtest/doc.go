// Package installtest proves what `make dist` packs, and a fresh clone, from outside the checkout.
//
// `make test-install` runs it. It is skipped unless MAYDAY_DIST names the folder with the packages.
package installtest
