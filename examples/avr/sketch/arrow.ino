// An arrow that crosses two 8x8 matrices of the FC-16 kind, with DIN on 11, CLK on 13 and CS on 10.
#include <SPI.h>

const int CS_PIN = 10;
const byte ARROW[8] = {0x10, 0x20, 0x40, 0xFF, 0x40, 0x20, 0x10, 0x00};

// The first word sent ends in the chip farthest from the Arduino, which is the left one.
void writeBoth(byte address, byte left, byte right) {
  digitalWrite(CS_PIN, LOW);
  SPI.transfer16(address << 8 | left);
  SPI.transfer16(address << 8 | right);
  digitalWrite(CS_PIN, HIGH);
}

void draw(int shift) {
  for (byte row = 0; row < 8; row++) {
    uint16_t dots = (uint16_t)ARROW[row] << shift;
    writeBoth(1 + row, highByte(dots), lowByte(dots));
  }
}

void setup() {
  SPI.begin();
  writeBoth(0x0F, 0, 0); // no display test
  writeBoth(0x09, 0, 0); // no decoding
  writeBoth(0x0A, 8, 8); // intensity
  writeBoth(0x0B, 7, 7); // all 8 rows
  draw(0);
  writeBoth(0x0C, 1, 1); // wake up
  for (int shift = 4; shift <= 8; shift += 4) {
    delay(100);
    draw(shift);
  }
}

void loop() {}
