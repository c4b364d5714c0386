-- The design under test, standing in for yours: an SPI master that sets up a MAX7219, and then
-- keeps its eight digits showing `value`, in BCD.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity display_driver is
  port (
    clk   : in  std_logic;  -- 25 MHz
    value : in  std_logic_vector(31 downto 0);
    sclk  : out std_logic := '0';
    mosi  : out std_logic := '0';
    cs_n  : out std_logic := '1'
  );
end entity;

architecture rtl of display_driver is
  constant HALF_BIT    : positive := 2;  -- clocks: 80 ns
  constant FIRST_DIGIT : natural  := 4;
  constant WAKE        : natural  := 12;

  function word(index : natural; bcd : std_logic_vector) return std_logic_vector is
    variable digit : natural;
  begin
    case index is
      when 0      => return x"0F00";  -- no display test
      when 1      => return x"09FF";  -- Code B on every digit
      when 2      => return x"0A08";  -- half brightness
      when 3      => return x"0B07";  -- eight digits
      when WAKE   => return x"0C01";
      when others =>
        digit := index - FIRST_DIGIT;
        return std_logic_vector(to_unsigned(digit + 1, 8)) & x"0" & bcd(4 * digit + 3 downto 4 * digit);
    end case;
  end function;
begin
  -- A word takes 34 half bits: 32 with CS low, and two to raise it.
  process (clk)
    variable clocks : positive range 1 to HALF_BIT := 1;
    variable half   : natural range 0 to 33 := 0;
    variable index  : natural range 0 to WAKE := 0;
    variable bits   : std_logic_vector(15 downto 0);
  begin
    if rising_edge(clk) then
      if clocks < HALF_BIT then
        clocks := clocks + 1;
      else
        clocks := 1;
        bits   := word(index, value);
        if half < 32 and half mod 2 = 1 then sclk <= '1'; else sclk <= '0'; end if;
        if half < 32 and half mod 2 = 0 then mosi <= bits(15 - half / 2); end if;
        if half = 33 then
          cs_n <= '1';
          if index = WAKE then index := FIRST_DIGIT; else index := index + 1; end if;
        else
          cs_n <= '0';
        end if;
        half := (half + 1) mod 34;
      end if;
    end if;
  end process;
end architecture;
