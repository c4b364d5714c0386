#include "tools/max7219-sim/conform_files.h"

#include "sim/pins/stimulus.h"

#include <inttypes.h>

// ---- The stream file ----

static void write_timing(FILE *out, host_timing t) {
    const struct {
        const char *name;
        uint64_t time_ps;
    } figures[] = {{"tCH", t.t_ch_ps},   {"tCL", t.t_cl_ps},    {"tDS", t.t_ds_ps},
                   {"tDH", t.t_dh_ps},   {"tCSS", t.t_css_ps},  {"tCSH", t.t_csh_ps},
                   {"tCSW", t.t_csw_ps}, {"tLDCK", t.t_ldck_ps}};
    fputs("timing", out);
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++)
        fprintf(out, " %s=%" PRIu64 "us", figures[i].name, figures[i].time_ps / PS_PER_US);
    fprintf(out, " idle=%s din=%s\n", t.clk_idles_high ? "high" : "low",
            t.din_spoils ? "spoil" : "hold");
}

void conform_write_stream(FILE *out) {
    fputs("# The conformance stimulus, for one MAX7219 or MAX7221 that has just powered up.\n"
          "# Play it, record every pin, and give the recording to `max7219-sim conform judge`.\n"
          "# Its frames that are not one word long are meant, though `run` reports them.\n",
          out);
    frame_style style = STYLE_PLAIN;
    write_timing(out, stimulus_timing(style));
    stimulus_step step;
    for (size_t i = 0; stimulus_step_at(i, &step); i++) {
        fprintf(out, "\n# %s: %s\n", chip_rule_name(step.rule), step.about);
        if (step.style != style)
            write_timing(out, stimulus_timing(style = step.style));
        for (const stimulus_frame *f = step.frames; f < step.frames + step.frame_count; f++)
            if (f->count == 0)
                fputs("bits\n", out);
            else
                fprintf(out, "%s%0*" PRIX32 "\n", f->loads ? "" : "other ", (int)f->count / 4,
                        f->bits);
        fprintf(out, "wait %" PRIu64 "us\n", step.hold_ps / PS_PER_US);
    }
}

// ---- The Verilog bench ----

static const char BENCH_HEAD[] =
    "// A conformance bench for a MAX7219 or MAX7221, written by `max7219-sim conform write`.\n"
    "// Simulate it with your design. It writes conform.vcd, or the file named by +dump=FILE. "
    "Then:\n"
    "//   max7219-sim conform judge conform.vcd --part %d\n"
    "`timescale 1ns / 1ps\n"
    "`default_nettype none\n"
    "\n"
    "module max7219_conform;\n"
    "  parameter integer CLK_HZ = %" PRIu64 ";\n"
    "\n"
    "  reg clk = 1'b0, rst = 1'b1;\n"
    "  reg sclk = 1'b0, din = 1'b0, load = 1'b1;\n"
    "  wire dout;\n"
    "  wire [7:0] seg;  // {DP, A..G}; 1 is on\n"
    "  wire [7:0] dig;  // bit n is digit n; 0 is on\n"
    "\n"
    "  // Your design. Change the ports' names as you need.\n"
    "  ";

static const char BENCH_PORTS[] =
    " chip (\n"
    "    .clk(clk), .rst(rst), .sclk(sclk), .din(din), .load(load),\n"
    "    .dout(dout), .seg(seg), .dig(dig)\n"
    "  );\n"
    "\n"
    "  initial forever #(5.0e8 / CLK_HZ) clk = !clk;\n"
    "\n"
    "  // The stimulus, a frame to a row: {style, LOAD pulses, bit count, bits, hold in us}.\n"
    "  localparam [2:0] PLAIN = 0, DIN_SPOILS = 1, CLK_IDLES_HIGH = 2, LOAD_WITH_CLK = 3,\n"
    "                   LOAD_EARLY = 4, DONE = 7;\n"
    "  function [57:0] row(input integer n);\n"
    "    case (n)\n";

static const char *const BENCH_STYLES[] = {[STYLE_PLAIN] = "PLAIN",
                                           [STYLE_DIN_SPOILS] = "DIN_SPOILS",
                                           [STYLE_CLK_IDLES_HIGH] = "CLK_IDLES_HIGH",
                                           [STYLE_LOAD_WITH_CLK] = "LOAD_WITH_CLK",
                                           [STYLE_LOAD_EARLY] = "LOAD_EARLY"};

static const char BENCH_HOST[] =
    "      default: row = {DONE, 55'd0};\n"
    "    endcase\n"
    "  endfunction\n"
    "\n"
    "  localparam integer BEAT = %" PRIu64 ";  // ns\n"
    "  reg [2:0] style;\n"
    "  reg loads;\n"
    "  reg [5:0] count;\n"
    "  reg [31:0] bits;\n"
    "  reg [15:0] hold;\n"
    "  integer frame, left, dump = 0;\n"
    "  reg [8*1024-1:0] path;\n"
    "\n"
    "  initial begin\n"
    "    if (!$value$plusargs(\"dump=%%s\", path)) path = \"conform.vcd\";\n"
    "    start_dump;\n"
    "    repeat (16) @(negedge clk);\n"
    "    rst = 1'b0;\n"
    "    frame = 0;\n"
    "    {style, loads, count, bits, hold} = row(0);\n"
    "    while (style != DONE) begin\n"
    "      #BEAT if (loads) load = 1'b0;\n"
    "      for (left = {26'd0, count}; left > 0; left = left - 1) begin\n"
    "        if (sclk) #BEAT sclk = 1'b0;\n"
    "        #BEAT din = bits[left-1];\n"
    "        #BEAT {sclk, load} = {1'b1, load || (left == 1 && style == LOAD_WITH_CLK)};\n"
    "        #BEAT if (style == DIN_SPOILS) din = !din;\n"
    "        if (left == 1 && style == LOAD_EARLY) load = 1'b1;\n"
    "        if (style != CLK_IDLES_HIGH) #BEAT sclk = 1'b0;\n"
    "      end\n"
    "      #BEAT load = 1'b1;\n"
    "      #(2 * BEAT);\n"
    "      repeat ({16'd0, hold} / 100) #100000;\n"
    "      frame = frame + 1;\n"
    "      {style, loads, count, bits, hold} = row(frame);\n"
    "    end\n"
    "    $fwrite(dump, \"#%%0.0f\\n\", $realtime * 1000.0);\n"
    "    $fclose(dump);\n"
    "    $finish;\n"
    "  end\n"
    "\n";

static const char BENCH_DUMP[] =
    "  // The bench writes the dump itself. So no simulator needs an option for it, and one with\n"
    "  // two states can still show which pins float. It tells z from 0 only on a net that has a\n"
    "  // tri-state driver, so each net gets one that is never on.\n"
    "  reg never = 1'b0;\n"
    "  assign dout = never ? 1'b0 : 1'bz;\n"
    "  assign seg = never ? 8'd0 : 8'bz;\n"
    "  assign dig = never ? 8'd0 : 8'bz;\n"
    "  wire probe = rst ? 1'bz : 1'b0;\n"
    "  wire knows_z = probe === 1'bz;\n"
    "  wire [16:0] levels = {dout, dig, seg};\n"
    "  wire [16:0] floats;\n"
    "  assign floats[16] = dout === 1'bz;\n"
    "  genvar pin;\n"
    "  generate\n"
    "    for (pin = 0; pin < 8; pin = pin + 1) begin : g_floats\n"
    "      assign floats[pin] = seg[pin] === 1'bz;\n"
    "      assign floats[pin+8] = dig[pin] === 1'bz;\n"
    "    end\n"
    "  endgenerate\n"
    "\n"
    "  function [7:0] letter(input [4:0] n);\n"
    "    letter = floats[n] ? \"z\" : levels[n] === 1'b1 ? \"1\" : levels[n] === 1'b0 ? \"0\" : "
    "\"x\";\n"
    "  endfunction\n"
    "\n"
    "  function [63:0] letters(input [4:0] n);\n"
    "    letters = {letter(n + 5'd7), letter(n + 5'd6), letter(n + 5'd5), letter(n + 5'd4),\n"
    "               letter(n + 5'd3), letter(n + 5'd2), letter(n + 5'd1), letter(n)};\n"
    "  endfunction\n"
    "\n"
    "  // During reset the dump has z, if the simulator knows z. That tells the judge that it "
    "does.\n"
    "  task start_dump;\n"
    "    begin\n"
    "      dump = $fopen(path, \"w\");\n"
    "      if (dump == 0) begin\n"
    "        $display(\"cannot write %0s\", path);\n"
    "        $finish;\n"
    "      end\n"
    "      $fwrite(dump, \"$version max7219_conform $end\\n\");\n"
    "      $fwrite(dump, \"$timescale 1ps $end\\n$scope module max7219_conform $end\\n\");\n"
    "      $fwrite(dump, \"$var wire 1 i din $end\\n$var wire 1 c sclk $end\\n\");\n"
    "      $fwrite(dump, \"$var wire 1 l load $end\\n$var wire 1 o dout $end\\n\");\n"
    "      $fwrite(dump, \"$var wire 8 s seg [7:0] $end\\n$var wire 8 d dig [7:0] $end\\n\");\n"
    "      $fwrite(dump, \"$upscope $end\\n$enddefinitions $end\\n#0\\n0i\\n0c\\n1l\\n\");\n"
    "      #1 if (knows_z) $fwrite(dump, \"zo\\nbz s\\nbz d\\n\");\n"
    "    end\n"
    "  endtask\n"
    "\n"
    "  initial forever begin\n"
    "    @(rst or din or sclk or load or levels or floats);\n"
    "    if (!rst)\n"
    "      $fwrite(dump, \"#%0.0f\\n%bi\\n%bc\\n%bl\\n%so\\nb%s s\\nb%s d\\n\", $realtime * "
    "1000.0,\n"
    "              din, sclk, load, letter(16), letters(0), letters(8));\n"
    "  end\n"
    "endmodule\n"
    "\n"
    "`default_nettype wire\n";

static void write_rows(FILE *out) {
    unsigned row = 0;
    stimulus_step step;
    for (size_t i = 0; stimulus_step_at(i, &step); i++) {
        fprintf(out, "      // %s: %s\n", chip_rule_name(step.rule), step.about);
        // A step with no frames still needs a row for its hold.
        for (size_t n = 0; n == 0 || n < step.frame_count; n++) {
            const stimulus_frame *f = &step.frames[n];
            fprintf(out,
                    "      %u: row = {%s, 1'b%d, 6'd%u, 32'h%04" PRIX32 ", 16'd%" PRIu64 "};\n",
                    row++, BENCH_STYLES[step.style], f->loads, f->count, f->bits,
                    n + 1 < step.frame_count ? 0 : step.hold_ps / PS_PER_US);
        }
    }
}

void conform_write_bench(FILE *out, const bench_settings *s) {
    fprintf(out, BENCH_HEAD, (int)s->part, s->clock_hz);
    if (s->module)
        fputs(s->module, out);
    else
        fprintf(out, "max7219_pads #(.CLK_HZ(CLK_HZ), .PART(%d))", (int)s->part);
    fputs(BENCH_PORTS, out);
    write_rows(out);
    fprintf(out, BENCH_HOST, STIMULUS_BEAT_PS / PS_PER_NS);
    fputs(BENCH_DUMP, out);
}
