# The regression. Each folder in tb/tests/ is a suite, and becomes one program.
SUITES ?= $(notdir $(wildcard tb/tests/*))
SEED ?= 1
FILTER ?=
JUNIT ?= $(BUILD)/junit.xml

SUITE_PROGRAMS := $(addprefix $(BUILD)/tests/,$(SUITES))
RUNNER := $(BUILD)/run-tests
TESTING := $(call objects,tb/testing/suite.c tb/testing/shell.c)
# What a suite needs besides its sources is named NEEDS_<suite>: objects to link, programs to run.
# Its libraries are LIBS_<suite>.
NEEDS_cli = $(SIM)
NEEDS_waves = $(SIM)
NEEDS_rtl = $(TEST_DESIGNS)
# The RTL's suite but for its designs, to be linked with other Verilog under their names.
RTL_SUITE := $(call objects,$(wildcard tb/tests/rtl/*.c)) $(VERILATED) $(TESTING) $(LIBSIM)

.PHONY: test test-programs sanitize
test-programs: $(RUNNER) $(SUITE_PROGRAMS)

test: test-programs ## Run the regression; takes SEED=, FILTER= and SUITES=
	@SEED='$(SEED)' BUILD='$(BUILD)' $(RUNNER) '$(JUNIT)' '$(FILTER)' $(SUITE_PROGRAMS)

sanitize: ## Run the regression under ASan and UBSan
	@$(MAKE) test BUILD=$(BUILD)/sanitize SHARED_BUILD=$(SHARED_BUILD) INSTRUMENT='$(SANITIZERS)'

$(RUNNER): $(call objects,tb/testing/runner.c tb/testing/junit.c)
	@$(LINK)

.SECONDEXPANSION:
$(SUITE_PROGRAMS): $(BUILD)/tests/%: $$(call objects,$$(wildcard tb/tests/$$*/*.c)) \
    $$(NEEDS_$$*) $(TESTING) $(LIBSIM)
	@mkdir -p $(@D)
	@echo "  LINK  $@"
	@$(LINK) -lcmocka $(LIBS_$*)
