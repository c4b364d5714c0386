// RSET between the table's entries, and values as people type them.
#include "sim/power/analog.h"
#include "sim/power/power.h"
#include "sim/power/ranges.h"
#include "tb/tests/power/near.h"

TEST(rset_falls_with_current_and_voltage_and_the_reverse_undoes_it) {
    for (int tenths = 10; tenths <= 45; tenths++) {
        for (int halves = 2; halves <= 200; halves++) {
            double vled = tenths / 10.0, ma = halves / 2.0, ohm = analog_rset_ohm(ma, vled);
            assert_near(analog_segment_ma(ohm, vled), ma, 1e-6);
            assert_true(analog_rset_ohm(ma + 0.5, vled) < ohm);
            if (analog_in_table(ma, vled))
                assert_true(analog_rset_ohm(ma, vled + 0.1) < ohm);
        }
    }
}

TEST(the_next_e24_value_is_never_smaller) {
    static const double cases[][2] = {{9530, 10000},  {10000, 10000}, {10001, 11000},
                                      {28000, 30000}, {91001, 1e5},   {4700, 4700}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_near(analog_e24_ohm(cases[i][0]), cases[i][1], 1e-6);
}

typedef const char *parser(const char *text, double *value);

static void assert_all_mean(parser *parse, double expected, const char *const *texts) {
    for (; *texts; texts++) {
        double value = NAN;
        const char *wrong = parse(*texts, &value);
        if (wrong)
            fail_msg("'%s' %s", *texts, wrong);
        assert_near(value, expected, 1e-9);
    }
}
#define ALL_MEAN(parse, expected, ...) \
    assert_all_mean(parse, expected, (const char *const[]){__VA_ARGS__, NULL})

TEST(a_value_may_be_written_in_any_usual_way) {
    ALL_MEAN(power_parse_rset, 9530, "9530", "9.53k", "9,53K", "9k53", " 9.53 kOhm ", "9530R",
             "9530 ohms", "9.53k\u03A9", "9.53 k\u2126");
    ALL_MEAN(power_parse_vled, 1.8, "1.8", "1,8", "1.8V", "1v8", "1800mV", "1.8 volts");
    ALL_MEAN(power_parse_current, 20, "20", "20mA", "20 MA", "0.02A", ".02a");
    ALL_MEAN(power_parse_ambient, -10, "-10", "-10C", "-10 \u00B0C");
    ALL_MEAN(power_parse_ambient, 40, "+40", "40.0c");
}

TEST(what_is_no_value_or_could_be_two_is_refused) {
    static const char *const texts[] = {"",      "k",    "-10k", "10,000", "1e",  "10kk",
                                        "1.2k3", "10kV", "inf",  "0",      "10M", "10k 5"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        double ohm = 0;
        if (!power_parse_rset(texts[i], &ohm))
            fail_msg("'%s' was taken as %g", texts[i], ohm);
    }
}
