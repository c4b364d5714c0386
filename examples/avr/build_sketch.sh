#!/bin/sh
# build_sketch.sh SKETCH.ino OUT.elf [LIBRARY_FOLDER...]
# Builds a sketch for an Arduino Uno or Nano, with the core of Debian's arduino-core-avr and its SPI
# library. Unlike the IDE, this needs each function to be declared before it is used.
set -eu
arduino=${ARDUINO_AVR:-/usr/share/arduino/hardware/arduino/avr}
sketch=$1 out=$2
shift 2
set -- "$arduino/cores/arduino" "$arduino/variants/standard" "$arduino/libraries/SPI/src" "$@"

# Each folder becomes an include path and its sources.
for folder; do
  shift
  set -- "$@" "-I$folder"
  for file in "$folder"/*.c "$folder"/*.cpp "$folder"/*.S; do
    [ ! -f "$file" ] || set -- "$@" "$file"
  done
done
# Debian's avr-gcc defines DECIMAL_DIG for C only, and the core's String needs it.
printf '#include <Arduino.h>\n#line 1 "sketch"\n' | cat - "$sketch" |
  avr-gcc -mmcu=atmega328p -DF_CPU=16000000L -DARDUINO=10807 -DARDUINO_AVR_UNO -DARDUINO_ARCH_AVR \
  -DDECIMAL_DIG=__DECIMAL_DIG__ -Os -w -std=gnu++11 -fno-exceptions -ffunction-sections \
  -fdata-sections -Wl,--gc-sections "$@" -x c++ - -o "$out" -lm
