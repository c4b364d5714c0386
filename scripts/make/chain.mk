# max7219_chain for the suite `chain`: Verilator's output and the shim, as one object.
CHAIN_DIR := $(SHARED_BUILD)/chains
CHAIN_VERILOG := tb/tests/chain/chains.v $(RTL)
CHAIN_BENCH := $(addprefix tb/tests/chain/,chains.v shim.cpp shim.h) tb/harness/shim_top.h
CHAIN_SOURCES := $(CHAIN_BENCH) $(RTL)

# $(call verilate_chains,VERILATOR_OPTIONS,CXX_OPTIONS)
define verilate_chains
@echo "  RTL   $@"
@rm -rf $(@:.o=) && mkdir -p $(@:.o=)
@$(VERILATOR) --cc -Wno-fatal --top-module chains --Mdir $(@:.o=) $(1) $(CHAIN_VERILOG) >/dev/null
@cat $(@:.o=)/*.cpp tb/tests/chain/shim.cpp >$(@:.o=)/all.cc
@$(CXX) -std=c++17 $(2) -w -I. -Ic_model -I$(VERILATOR_INCLUDE) -I$(VERILATOR_INCLUDE)/vltstd \
  -c $(@:.o=)/all.cc -o $@
endef

$(BUILD)/tests/chain: $(CHAIN_DIR).o $(VERILATED)

$(CHAIN_DIR).o: $(CHAIN_SOURCES)
	$(call verilate_chains,,-O1)
