# docs/overload.md describes this target.

SOAK_HOURS ?= 24
SOAK_CHANNELS ?= 6

.PHONY: soak

soak: build
	go run ./benchmarks/soak -hours $(SOAK_HOURS) -channels $(SOAK_CHANNELS)
