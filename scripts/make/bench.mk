ONLY ?= lockstep banner inputs model
BANNER ?= 60
# Release 1.0.0, which is built from the repository's history unless RELEASED= names its command.
RELEASE_COMMIT := 3a6cca4
RELEASED ?= $(BUILD)/release/build/max7219-sim
# With no probe and no trace.
DESIGN_bare := 48000000 800 netlist

.PHONY: bench
bench: $(BUILD)/bench $(SIM) $(if $(filter banner,$(ONLY)),$(RELEASED)) ## Measure speed and memory against their targets; takes ONLY= and BANNER=
	@scripts/need.sh waves bench
	@work=$$(mktemp -d); trap 'rm -rf "$$work"' EXIT; trap 'exit 130' INT TERM; cd "$$work" && \
	  SIM='$(abspath $(SIM))' RELEASED='$(abspath $(RELEASED))' '$(abspath $<)' '$(ONLY)' '$(BANNER)'

$(BUILD)/bench: $(call objects,$(wildcard tb/bench/*.c)) $(DESIGN_DIR)/bare-7219.o $(SIM_DESIGNS) \
    $(LIBSIM)
	@echo "  LINK  $@"
	@$(LINK)

$(BUILD)/release/build/max7219-sim:
	@mkdir -p $(BUILD)/release
	@git archive -o $(BUILD)/release.tar $(RELEASE_COMMIT)
	@tar -xf $(BUILD)/release.tar -C $(BUILD)/release
	@$(MAKE) -C $(BUILD)/release BUILD=build SHARED_BUILD=build
