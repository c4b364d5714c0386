# Plants faults in the RTL. FAULT= in a program's environment chooses one, and the default is 0.
/^);$/a\
  reg [7:0] fault;\
  initial fault = $c8("atoi(getenv(\\"FAULT\\") ? getenv(\\"FAULT\\") : \\"0\\")");

# 0: Code B's P lacks segment G. 1: G is stuck low. 2: digit 7 is on whenever digit 0 is.
s/7'b1100111/{6'b110011, fault != 0}/
s/seg <= segments & /&{7'h7F, fault != 1} \& /
s/dig_n <= ~({7'd0, digit_on_q} << digit)/& \& ~{fault == 2 \&\& digit_on_q \&\& digit == 0, 7'd0}/

# DOUT. 3: a bit early. 4: stuck low. 5: wrong for one pattern, which no chip ever latches.
# 6: it does not move while LOAD is high. 7: the sampled port's moves as CLK rises.
s/dout <= shift\[BITS-1\];/if (fault != 6 || !load) dout <= fault != 4 \&\& shift[fault == 3 ? 14 : 15] != (fault == 5 \&\& shift == 16'h6B08);/
s/dout = sclk ?/dout = sclk \&\& fault != 7 ?/

# The shift register. 8: it loses a 1 that follows eight others. 9: bit 13 is stuck low.
s/shift <= {shift\[BITS-2:0\], din}/shift <= {shift[BITS-2:0], din \&\& !(fault == 8 \&\& \&shift[7:0])} \& ~{2'd0, fault == 9, 13'd0}/

# The registers. 10: one byte is not stored in digit 3. 11: intensity 11 is stored as 10.
s/if (write) digits\[row\]/if (write \&\& !(fault == 10 \&\& row == 3 \&\& data == 8'hA7)) digits[row]/
s/<= data\[3:0\]/& - {3'd0, fault == 11 \&\& data[3:0] == 11}/

# The scan. 12: digit 3 shows one byte wrongly. 13: intensity 11 is dark in one phase.
# 14: with a scan limit of 6, digit 4 is passed over. 15: a write of the scan limit loses a tick.
s/segments = decode_q/segments = fault == 12 \&\& digit == 3 \&\& stored == 8'hA7 ? 8'hA6 : decode_q/
s/assign digit_on = /&!(fault == 13 \&\& intensity == 11 \&\& count == 9) \&\& /
s/3'd0 : next_digit/& + {2'd0, fault == 14 \&\& scan_limit == 6 \&\& digit == 3}/
/max7219_scanner #(.PART/,/);$/s/(tick)/(tick \&\& !(fault == 15 \&\& owed))/
/^  wire \[7:0\] stored;$/a\
  reg owed = 1'b0;\
  always @(posedge clk) owed <= (write && address == 4'hB && data == 8'd6) || (owed && !tick);
