# The readers' suite also runs the command.
NEEDS_read = $(SIM)
