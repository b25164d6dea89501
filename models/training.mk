# docs/training.md describes these targets and variables.

TRAINING_HOME ?= $(HOME)/.cache/mayday-training
FEEDS ?=
SYSTEMS ?=
NOISE ?=
SAWS ?=
PASS ?=
OWN ?=
RUN ?= fireground
TRAINING_SEED ?= 0
SPEECH ?= flite 36 espeak 8 piper 43 kokoro 24 piper-brief 24 kokoro-brief 12 graft 24 graft-brief 48
ACTED_SHARDS ?= 22
ADAPTER_STEPS ?= 3000
SPOTTER_STEPS ?= 8000

export TRAINING_HOME TRAINING_SEED
train := cd models && OMP_NUM_THREADS=1 '$(TRAINING_HOME)/venv/bin/python' -W ignore -m
systems := $(strip $(SYSTEMS) $(if $(OWN),own))

.PHONY: training-setup training-data train tune weights samples

training-setup: binary
	@test -e '$(TRAINING_HOME)/ready' || models/training/setup

training-data: training-setup
	mkdir -p '$(TRAINING_HOME)/noise' '$(TRAINING_HOME)/saws' '$(TRAINING_HOME)/pass'
	$(if $(NOISE),cp --force $(NOISE) '$(TRAINING_HOME)/noise/')
	$(if $(SAWS),cp --force $(SAWS) '$(TRAINING_HOME)/saws/')
	$(if $(PASS),cp --force $(PASS) '$(TRAINING_HOME)/pass/')
	$(train) training.prompts
	$(train) training.actors $(ACTED_SHARDS) queen sky
	$(train) training.speak $(SPEECH)
	$(if $(FEEDS),$(train) training.label $(abspath $(FEEDS)))
	$(if $(OWN),$(train) training.own '$(abspath $(OWN))')

# $(call stages,ADAPTER_OPTIONS,SPOTTER_OPTIONS)
define stages
$(train) training.adapt adapter-$(RUN) --steps $(ADAPTER_STEPS) --systems $(systems) $(1)
$(train) training.spot spotter-$(RUN) --steps $(SPOTTER_STEPS) --systems $(systems) $(2)
@echo 'The weights are $(TRAINING_HOME)/runs/adapter-$(RUN).safetensors and spotter-$(RUN).safetensors'
endef

train: training-data
	$(call stages)

tune: training-data
	$(call stages,--weights ../internal/weights/adapter.safetensors --rate 0.45,--weights ../internal/weights/spotter.safetensors --rate 0.6)

weights: training-setup
	$(train) training.publish .. spotter-$(RUN) adapter-$(RUN)

samples: training-setup
	$(train) training.samples ..
