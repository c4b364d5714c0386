// CSV as analyzers write it and as spreadsheets save it again: any separator, quotes, a title
// above the header, empty rows.
#ifndef SIM_READ_TABLE_H
#define SIM_READ_TABLE_H

#include "sim/read/window.h"

enum { TABLE_MAX_COLUMNS = 1024 };

// A space stands for any run of blanks. A comma comes late, as it may be a decimal mark.
#define TABLE_SEPARATORS "\t;|, "

typedef enum { TABLE_NONE, TABLE_PINS, TABLE_SPI } table_kind;

typedef struct {
    table_kind kind;
    char separator;
    uint64_t header_line, units_line; // 0 if there is none
    uint64_t first_line;              // the first that may be a row
    bool has_rows;
} table_plan;

typedef struct {
    char *cells[TABLE_MAX_COLUMNS]; // without quotes and outer blanks
    size_t count;                   // up to the last that is not empty; may exceed the limit
} table_row;

// Looks at the start of the input, and takes nothing from it.
table_plan table_find(const window *in);

bool table_is_comment(const char *line, char separator);

// Changes `line`. A comment or an empty row has no cells.
void table_split(char *line, char separator, table_row *row);

// 0 or 1, or -1 if the cell is not a logic level.
int table_level(const char *cell);

// The same, or TABLE_X or TABLE_Z. Saleae writes X where it has no data.
enum { TABLE_NO_STATE = -1, TABLE_X = 2, TABLE_Z = 3 };
int table_state(const char *cell);

// Where `part` ends in `text`, in any letter case, or NULL.
const char *table_find_text(const char *text, const char *part);

// The radix if this is the heading of Logic 1's single column for all channels, or else 0.
unsigned table_packing_radix(const char *heading);

// The column of decoded bytes that go to the chip, and that of a log's registers, or -1.
int table_data_column(const table_row *header);
int table_register_column(const table_row *header);

// The column with that heading, leaving aside case, blanks and underscores, or -1.
int table_column(const table_row *header, const char *name);

// A bad row is an error, unless the end of the file cut it short. Returns false.
bool table_refuse(window *in, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
