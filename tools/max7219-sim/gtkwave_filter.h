#ifndef TOOLS_MAX7219_SIM_GTKWAVE_FILTER_H
#define TOOLS_MAX7219_SIM_GTKWAVE_FILTER_H

// argv[1] is the command's name. Returns the exit code.
int gtkwave_filter_command(int argc, char **argv);

#endif
