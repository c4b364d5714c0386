# The Python package, its examples, and the SystemVerilog module over DPI-C.
PYTHON_BUILD := $(BUILD)/python
# The wheel is tested beside cocotb 2, and the install from git beside cocotb 1.9.
WITH_COCOTB_2 = $$(scripts/venv.sh $(BUILD)/venv python)
WITH_COCOTB_1 = $$(scripts/venv.sh $(BUILD)/venv cocotb-1)
PYTEST = MAKEFLAGS= pytest -q -p no:cacheprovider --tb=short --basetemp $(PYTHON_BUILD)/$@

.PHONY: wheel python-venvs test-python test-python-2 test-python-1 bench-cocotb example-dpi test-dpi
wheel: ## Build the Python package's wheel in build/wheel
	@$(WITH_COCOTB_2)/pip wheel --quiet --disable-pip-version-check --no-deps -w $(BUILD)/wheel .
	@ls $(BUILD)/wheel/*.whl

python-venvs:
	@scripts/need.sh build waves python
	@tools/python/install.sh $(PYTHON_BUILD) "$(WITH_COCOTB_2)" "$(WITH_COCOTB_1)"

test-python: test-python-2 test-python-1 ## Install the Python package, and test it and its examples

test-python-2: python-venvs
	@PATH="$(WITH_COCOTB_2):$$PATH" $(PYTEST) tools/python/tests

test-python-1: python-venvs
	@PATH="$(WITH_COCOTB_1):$$PATH" $(PYTEST) tools/python/tests/test_cocotb.py

bench-cocotb: python-venvs ## Measure what the Monitor adds to a cocotb bench's run time
	@for bin in "$(WITH_COCOTB_1)" "$(WITH_COCOTB_2)"; do \
	  "$$bin/python" -W ignore tools/python/bench/monitor_cost.py $(PYTHON_BUILD)/bench || exit; done

example-dpi: libsim ## Run a SystemVerilog bench against the library, over DPI-C
	@VERILATOR='$(VERILATOR)' MAKEFLAGS= examples/dpi_bench/run.sh $(BUILD)/lib $(BUILD)/examples/dpi_bench

test-dpi: libsim ## Test the DPI-C module and its example, then break their hosts
	@VERILATOR='$(VERILATOR)' MAKEFLAGS= tools/dpi/test.sh $(BUILD)/lib $(BUILD)/dpi
