# Inputs that are easy to misread or misdiagnose, each against its right result.
CASES ?=

.PHONY: cases
cases: export CASES := $(CASES)
cases: $(SIM) ## Run the files in CASES=, and compare with tb/cases/results.txt
	@scripts/need.sh captures
	@tb/cases/check.sh $(SIM) "$$CASES"
