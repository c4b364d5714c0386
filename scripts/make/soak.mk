# Random streams for as long as one likes.
TIME ?= 1min
SOAK_OBJECTS := $(call objects,$(wildcard tb/soak/*.c))

.PHONY: soak
# Unless it is given one, each soak takes a new seed.
soak: SOAK_SEED = $(if $(filter file,$(origin SEED)),$$(date +%s),'$(SEED)')
soak: $(BUILD)/soak $(SIM) ## Run random streams on all cores for TIME=, and shrink a failure
	@$< '$(TIME)' $(SOAK_SEED) $(BUILD)

$(BUILD)/soak: $(SOAK_OBJECTS) $(SIM_DESIGNS) $(LIBSIM)
	@echo "  LINK  $@"
	@$(LINK)
