# Bitstreams, and the checks on them. docs/boards.md describes the options.
FPGA_ENV = VENVS='$(abspath $(BUILD))/venv' BOARDS_BUILD='$(abspath $(BUILD))/boards'
OPEN_BOARDS := $(patsubst constraints/%/board.conf,%, \
  $(shell grep -L FAMILY=xilinx constraints/*/board.conf))

.PHONY: bitstream flash boards
bitstream: ## Build for BOARD=, with options such as PART=7221, SAMPLED=1 and DEMO=1
	@$(FPGA_ENV) scripts/fpga/bitstream.sh

flash: ## The same, then write it to the board's flash with openFPGALoader
	@$(FPGA_ENV) scripts/fpga/bitstream.sh --flash

boards: ## Build and check every bitstream; CAPTURES= adds recordings to their replay
	@scripts/need.sh build synth ice40 boards
	@$(MAKE) --output-sync=target $(addprefix boards/build/,$(OPEN_BOARDS)) report \
	  $(addprefix boards/,replay/icestick replay/icebreaker replay/lp384 replay-sampled \
	    constraints hosts options slowest new-board fusesoc)

# A board whose top.v does not take SAMPLED is built without it.
boards/build/%: SAMPLED_BUILDS = $(if $(shell grep -l SAMPLED constraints/$*/top.v), \
  'SAMPLED=1 PART=7219' 'SAMPLED=1 PART=7221')
boards/build/%:
	@for options in 'PART=7219' 'PART=7221' 'DEMO=1' $(SAMPLED_BUILDS); do \
	  env $(FPGA_ENV) BOARD=$* PART= DEMO= SAMPLED= $$options scripts/fpga/bitstream.sh || exit; done
	@$(if $(wildcard constraints/$*/selftest.*),for port in 0 1; do \
	  env $(FPGA_ENV) BOARD=$* PART= DEMO= SAMPLED=$$port scripts/fpga/selftest.sh || exit; done)

#                    Build   Longest recording, in seconds
REPLAY_icestick   := 7219    3
REPLAY_icebreaker := 7221    0.7
REPLAY_lp384      := 7221    0.3

REPLAY = $(VERILATE_ENV) \
  LINK_SIM='$(SIM_MAIN) $(VERILATED) $(LIBSIM) $(INSTRUMENT) -pthread $(LIBS)' \
  tb/boards/replay.sh $(SIM)

boards/replay/%: export CAPTURES := $(CAPTURES)
boards/replay/%: boards/build/% $(SIM)
	@$(REPLAY) $(BUILD)/boards/$*-$(REPLAY_$*) \
	  tb/boards examples/streams $${CAPTURES:+"$$CAPTURES"}

# Not the host of tb/boards, which is too fast for the sampled port.
.PHONY: boards/replay-sampled
boards/replay-sampled: boards/build/icestick $(SIM)
	@$(REPLAY) $(BUILD)/boards/icestick-7221-sampled 0.3 examples/streams

.PHONY: $(addprefix boards/,constraints hosts options slowest new-board fusesoc)
boards/constraints:
	@tb/boards/constraints.sh $(BUILD)/boards/constraints

boards/hosts: $(SIM)
	@tb/boards/hosts.sh $(SIM) $(BUILD)/boards/hosts

boards/options:
	@tb/boards/options.sh $(BUILD)/boards/options

# The slowest clock that docs/boards.md gives for the direct port, where it is not a board's own.
boards/slowest:
	@for options in 'icebreaker PART=7219' 'icestick PART=7219' 'icestick PART=7221'; do \
	  env $(FPGA_ENV) BOARDS_BUILD='$(abspath $(BUILD))/boards/slowest' DEMO= SAMPLED= \
	    CLK_HZ=48000000 BOARD=$$options scripts/fpga/bitstream.sh || exit; done

boards/new-board:
	@$(FPGA_ENV) tb/boards/new_board.sh

boards/fusesoc:
	@tb/boards/fusesoc.sh $(BUILD)/venv
