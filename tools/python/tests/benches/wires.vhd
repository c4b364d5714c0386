-- Wires for a Host to drive and a Monitor to watch.
library ieee;
use ieee.std_logic_1164.all;

entity wires is
  port (
    sclk, din, load : in  std_logic;
    ui_in           : in  std_logic_vector(7 downto 0);
    uo_out          : out std_logic_vector(7 downto 0);
    offset          : out std_logic_vector(9 downto 2);
    ascending       : out std_logic_vector(0 to 7)
  );
end entity;

architecture rtl of wires is
begin
  uo_out    <= ui_in;
  offset    <= ui_in;
  ascending <= ui_in;
end architecture;
