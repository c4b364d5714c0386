-- Component declarations for a VHDL design. Compile the Verilog beside this file, and write
-- `use work.max7219_components.all;`. docs/rtl.md describes the generics and the ports.
library ieee;
use ieee.std_logic_1164.all;

package max7219_components is

  -- The width of `read_chip` in a chain of this many chips.
  function chip_bits(chips : integer) return integer;

  component max7219 is
    generic (
      CLK_HZ           : integer := 48_000_000;
      SCAN_HZ          : integer := 800;
      PART             : integer := 7219;
      SAMPLED          : integer := 0;
      FILTER_NS        : integer := 10;
      START_RUNNING    : integer := 0;
      START_DECODE     : integer := 0;
      START_INTENSITY  : integer := 0;
      START_SCAN_LIMIT : integer := 0
    );
    port (
      clk   : in  std_logic;
      rst   : in  std_logic;
      sclk  : in  std_logic;
      din   : in  std_logic;
      load  : in  std_logic;
      dout  : out std_logic;
      seg   : out std_logic_vector(7 downto 0);
      dig_n : out std_logic_vector(7 downto 0)
    );
  end component;

  component max7219_pads is
    generic (
      CLK_HZ           : integer := 48_000_000;
      SCAN_HZ          : integer := 800;
      PART             : integer := 7219;
      SEG_ON           : integer := 1;
      DIG_ON           : integer := 0;
      -- Give 0 for a MAX7219's pins and 1 for a MAX7221's. In VHDL-93 a default cannot follow PART.
      FLOAT_OFF        : integer;
      SAMPLED          : integer := 0;
      FILTER_NS        : integer := 10;
      START_RUNNING    : integer := 0;
      START_DECODE     : integer := 0;
      START_INTENSITY  : integer := 0;
      START_SCAN_LIMIT : integer := 0
    );
    port (
      clk  : in  std_logic;
      rst  : in  std_logic;
      sclk : in  std_logic;
      din  : in  std_logic;
      load : in  std_logic;
      dout : out std_logic;
      seg  : out std_logic_vector(7 downto 0);
      dig  : out std_logic_vector(7 downto 0)
    );
  end component;

  component max7219_chain is
    generic (
      CHIPS            : integer := 4;
      PART             : integer := 7219;
      SAMPLED          : integer := 0;
      FILTER_NS        : integer := 10;
      CLK_HZ           : integer := 48_000_000;
      START_RUNNING    : integer := 0;
      START_DECODE     : integer := 0;
      START_INTENSITY  : integer := 0;
      START_SCAN_LIMIT : integer := 0
    );
    port (
      clk        : in  std_logic;
      rst        : in  std_logic;
      sclk       : in  std_logic;
      din        : in  std_logic;
      load       : in  std_logic;
      dout       : out std_logic;
      read_chip  : in  std_logic_vector(chip_bits(CHIPS) - 1 downto 0);
      read_digit : in  std_logic_vector(2 downto 0);
      lit        : out std_logic_vector(7 downto 0);
      scanned    : out std_logic_vector(3 downto 0);
      on_32nds   : out std_logic_vector(4 downto 0);
      updated    : out std_logic
    );
  end component;

  component max7219_parallel is
    generic (
      CLK_HZ           : integer := 48_000_000;
      SCAN_HZ          : integer := 800;
      PART             : integer := 7219;
      START_RUNNING    : integer := 0;
      START_DECODE     : integer := 0;
      START_INTENSITY  : integer := 0;
      START_SCAN_LIMIT : integer := 0
    );
    port (
      clk   : in  std_logic;
      rst   : in  std_logic;
      write : in  std_logic;
      word  : in  std_logic_vector(15 downto 0);
      seg   : out std_logic_vector(7 downto 0);
      dig_n : out std_logic_vector(7 downto 0)
    );
  end component;

end package;

package body max7219_components is

  function chip_bits(chips : integer) return integer is
  begin
    if chips <= 2 then
      return 1;
    end if;
    return 1 + chip_bits((chips + 1) / 2);
  end function;

end package body;
