// Pixels in, a file out. png_file.c is the only user of libpng, and gif_file.c of giflib, so a
// build without those libraries replaces these two files and nothing else.
#ifndef SIM_VIEW_IMAGE_FILE_H
#define SIM_VIEW_IMAGE_FILE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    unsigned width, height;
    uint8_t *pixels;         // row after row, each an index into the palette
    uint8_t palette[256][3]; // in sRGB
} image;

// Each function returns false or NULL if the file could not be written.

bool png_file_write(FILE *out, const image *im);

// In a GIF's frame, a pixel of this colour leaves the one beneath it as it was.
enum { IMAGE_CLEAR = 0 };

typedef struct gif_file gif_file;

// Takes the size and the palette from the image.
gif_file *gif_file_open(FILE *out, const image *im, bool loops);

// Lays a part of the image over the frame before. It may change those pixels.
bool gif_file_add(gif_file *g, const image *im, unsigned x, unsigned y, unsigned width,
                  unsigned height, unsigned delay_hundredths);

// Frees `g`, whatever it returns. `out` stays open.
bool gif_file_close(gif_file *g);

#endif
