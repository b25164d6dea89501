# docs/accuracy.md and docs/performance.md describe these targets and their variables.

LABELLED ?= benchmarks/calls
QUIET ?=
STOCK ?= tiny.en
ACCURACY_FLAGS ?=
BENCH ?= one,busy,overload,idle,peer
FEED ?=
BENCH_FLAGS ?=

.PHONY: accuracy bench

accuracy: build
	go run ./benchmarks/accuracy -out dist/accuracy -stock '$(STOCK)' $(ACCURACY_FLAGS) \
		$(foreach folder,$(LABELLED),-labelled '$(folder)') $(foreach pattern,$(QUIET),-quiet '$(pattern)')

bench: build
	peer=$(if $(findstring peer,$(BENCH)),$$(benchmarks/peer/setup)) && go run ./benchmarks/load -out dist/bench \
		-run '$(BENCH)' -labelled '$(LABELLED)' -feed '$(FEED)' -peer "$$peer" $(BENCH_FLAGS)

-include benchmarks/soak/soak.mk
