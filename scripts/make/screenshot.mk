.PHONY: screenshot
screenshot: $(SIM) ## Photograph GTKWave for the manual
	@scripts/need.sh waves test screenshot
	xvfb-run -a -s '-screen 0 1500x1000x24' scripts/screenshot.sh $(SIM)

# Beside the command, as it is when installed.
$(SIM): | $(BUILD)/max7219-gtkwave-filter
$(BUILD)/max7219-gtkwave-filter: tools/max7219-sim/max7219-gtkwave-filter
	@install -D $< $@
