# max7219-avr, which runs real firmware in simavr, and its examples.
AVR := $(BUILD)/max7219-avr
AVR_OBJECTS := $(call objects,$(wildcard tools/max7219-avr/*.c))
AVR_BUILD := $(BUILD)/examples/avr

# The rest of the project builds and installs without simavr.
HAS_SIMAVR := $(shell pkg-config --exists simavr libelf 2>/dev/null && echo yes)
TOOLS := $(SIM) $(if $(HAS_SIMAVR),$(AVR))
all: $(TOOLS)

.PHONY: example-avr avr-packages
example-avr: $(AVR_BUILD)/max7219-avr $(AVR_BUILD)/stopwatch.elf ## Run AVR firmware on the RTL
	$(AVR) $(AVR_BUILD)/stopwatch.elf --text 2.0
	@examples/avr/test.sh $(AVR_BUILD)/max7219-avr

avr-packages:
	@scripts/need.sh build simavr avr

$(AVR_OBJECTS): | $(if $(HAS_SIMAVR),,avr-packages)

$(AVR): $(AVR_OBJECTS) $(SIM_DESIGNS) $(LIBSIM)
	@echo "  LINK  $@"
	@$(LINK) -lsimavr -lelf

# Scripts may call it by this path too.
$(AVR_BUILD)/max7219-avr: $(AVR)
	@mkdir -p $(@D)
	@ln -sf ../../max7219-avr $@

$(AVR_BUILD)/stopwatch.elf: examples/avr/firmware/stopwatch.c | avr-packages
	@mkdir -p $(@D)
	avr-gcc -mmcu=atmega328p -Os $(WARNINGS) -Werror $< -o $@
