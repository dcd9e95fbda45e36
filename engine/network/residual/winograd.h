/* 3x3 convolutions by Winograd's minimal filtering (Lavin and Gray), with their gradient.
 *
 * A board is cut into square tiles of 4 or 5 cells a side. Each tile, with its border, is
 * transformed into (side + 2)^2 numbers a channel. There the convolution is one matrix product for
 * each of those numbers, which takes about a quarter of the multiplications. The result is then
 * transformed back. A transform is a polynomial's values at 0, 1, -1, 2, -2, infinity and, for the
 * larger tile, 1/2, or the way back; it runs down the columns and then along the rows.
 *
 * Boards are stored with the channels last. */
#ifndef PLYOUT_WINOGRAD_H
#define PLYOUT_WINOGRAD_H

#include "engine/network/residual/product.h"

#define PLY_MOST_POINTS 7
/* So many tiles are transformed at once. With their kernel, they fit the second-level cache. */
#define PLY_TILES 24

typedef struct {
    int boards, height, width, side; /* `side` is a tile's */
    int inputs, outputs;             /* channels: at least a vector, and a multiple of two vectors */
    float *scratch;                  /* of ply_scratch_size floats */
} ply_layer;

/* What follows the convolution: + bias + residual, and then perhaps a ReLU. */
typedef struct {
    const float *bias;     /* [boards, outputs], or NULL */
    ptrdiff_t bias_row;    /* 0 if the boards share it */
    const float *residual; /* like the output, or NULL */
    int rectifies;
} ply_ending;

typedef struct {
    int board, y, x;
} ply_tile;

static inline size_t ply_scratch_size(int inputs, int outputs) {
    return (size_t)PLY_TILES * PLY_MOST_POINTS * PLY_MOST_POINTS * (inputs + outputs);
}

/* Move on to the next tile, in reading order. */
static inline void ply_next_tile(const ply_layer *layer, ply_tile *tile) {
    if ((tile->x += layer->side) >= layer->width) tile->x = 0, tile->y += layer->side;
    if (tile->y >= layer->height) tile->y = 0, tile->board++;
}

static inline ptrdiff_t ply_cell_of(const ply_layer *layer, ply_tile tile) {
    return ((ptrdiff_t)tile.board * layer->height + tile.y) * layer->width + tile.x;
}

/* The input's transform, of side + 2 vectors, in place. */
PLY_VECTOR_PART void ply_spread_line(ply_vector *d, const int side) {
    const ply_vector last = side == 5 ? v_add_times(v_add_times(d[5], -5, d[3]), 4, d[1]) : d[5];
    for (int i = 0; side == 5 && i < 6; i++) d[i] = v_add_times(d[i + 1], -0.5f, d[i]);
    const ply_vector even = v_add_times(d[4], -4, d[2]), odd = v_add_times(d[3], -4, d[1]);
    const ply_vector far_even = v_sub(d[4], d[2]), far_odd = v_sub(d[3], d[1]);
    d[0] = v_add_times(v_add_times(d[4], -5, d[2]), 4, d[0]);
    d[5] = v_add_times(v_add_times(d[5], -5, d[3]), 4, d[1]);
    d[1] = v_add(even, odd), d[2] = v_sub(even, odd);
    d[3] = v_add_times(far_even, 2, far_odd), d[4] = v_add_times(far_even, -2, far_odd);
    d[6] = last;
}

/* The output's transform: side + 2 vectors become `side`. */
PLY_VECTOR_PART void ply_collect_line(ply_vector *m, const int side) {
    const ply_vector even = v_add(m[1], m[2]), odd = v_sub(m[1], m[2]);
    const ply_vector far_even = v_add(m[3], m[4]), far_odd = v_sub(m[3], m[4]);
    m[0] = v_add(v_add(m[0], even), far_even);
    m[1] = v_add_times(odd, 2, far_odd), m[2] = v_add_times(even, 4, far_even);
    m[3] = v_add_times(odd, 8, far_odd), m[4] = v_add_times(even, 16, far_even);
    m[side - 1] = v_add(m[side - 1], m[5]);
    for (int i = 0; side == 5 && i < 5; i++) m[i] = v_add_times(m[i], 1.0f / (1 << i), m[6]);
}

/* The transpose of that, for the output's gradient: `side` vectors become side + 2. */
PLY_VECTOR_PART void ply_spread_gradient_line(ply_vector *g, const int side) {
    ply_vector even = v_add(g[0], g[2]), odd = v_add(g[1], g[3]);
    ply_vector far_even = v_add_times(g[0], 4, g[2]), far_odd = v_add_times(g[1], 4, g[3]);
    g[5] = g[6] = g[side - 1];
    if (side == 5) {
        even = v_add(even, g[4]), far_even = v_add_times(far_even, 16, g[4]);
        for (int i = 3; i >= 0; i--) g[6] = v_add_times(g[i], 0.5f, g[6]);
    }
    g[1] = v_add(even, odd), g[2] = v_sub(even, odd);
    g[3] = v_add_times(far_even, 2, far_odd), g[4] = v_add_times(far_even, -2, far_odd);
}

/* Transform one tile into [points, points, channels]. An input has a border of 1 and a gradient
 * has none. Cells off the board hold 0. */
PLY_VECTOR_PART void ply_spread(
    const ply_layer *layer, ply_tile tile, const float *boards, const ptrdiff_t channels,
    float *spread, const int side, const int border
) {
    const int points = side + 2, read = side + 2 * border, top = tile.y - border;
    const ptrdiff_t corner = ply_cell_of(layer, tile) - border * (layer->width + 1);
    const ptrdiff_t row = layer->width * channels;
    const unsigned height = layer->height, width = layer->width;
    ply_vector line[PLY_MOST_POINTS], half[PLY_MOST_POINTS][PLY_MOST_POINTS];
    for (ptrdiff_t first = 0; first < channels; first += PLY_LANES) {
        /* The last vector may overlap the one before it. */
        const ptrdiff_t channel = first + PLY_LANES > channels ? channels - PLY_LANES : first;
        for (int x = 0; x < read; x++) {
            const ptrdiff_t at = (corner + x) * channels + channel;
            if ((unsigned)(tile.x - border + x) >= width) {
                for (int y = 0; y < points; y++) half[y][x] = v_all(0);
                continue;
            }
            for (int y = 0; y < read; y++)
                line[y] = (unsigned)(top + y) < height ? v_load(boards + (at + y * row)) : v_all(0);
            border ? ply_spread_line(line, side) : ply_spread_gradient_line(line, side);
            for (int y = 0; y < points; y++) half[y][x] = line[y];
        }
        for (int y = 0; y < points; y++) {
            for (int x = 0; x < read; x++) line[x] = half[y][x];
            border ? ply_spread_line(line, side) : ply_spread_gradient_line(line, side);
            for (int x = 0; x < points; x++)
                v_store(spread + (y * points + x) * channels + channel, line[x]);
        }
    }
}

/* Transform one tile back, and write those of its cells that are on the board. */
PLY_VECTOR_PART void ply_collect(
    const ply_layer *layer, ply_tile tile, const float *spread, ply_ending ending, float *boards,
    const int side
) {
    const int points = side + 2, rows = layer->height - tile.y, columns = layer->width - tile.x;
    const ptrdiff_t channels = layer->outputs, corner = ply_cell_of(layer, tile) * channels;
    const ptrdiff_t row = layer->width * channels, own = tile.board * ending.bias_row;
    ply_vector line[PLY_MOST_POINTS], half[PLY_MOST_POINTS][PLY_MOST_POINTS];
    for (ptrdiff_t channel = 0; channel < channels; channel += PLY_LANES) {
        const ply_vector bias = ending.bias ? v_load(ending.bias + own + channel) : v_all(0);
        for (int x = 0; x < points; x++) {
            for (int y = 0; y < points; y++)
                line[y] = v_load(spread + (y * points + x) * channels + channel);
            ply_collect_line(line, side);
            for (int y = 0; y < side; y++) half[y][x] = line[y];
        }
        for (int y = 0; y < side && y < rows; y++) {
            for (int x = 0; x < points; x++) line[x] = half[y][x];
            ply_collect_line(line, side);
            for (int x = 0; x < side; x++) {
                const ptrdiff_t at = corner + y * row + x * channels + channel;
                ply_vector sum = v_add(line[x], bias);
                if (x >= columns) continue;
                if (ending.residual) sum = v_add(sum, v_load(ending.residual + at));
                v_store(boards + at, ending.rectifies ? v_max(v_all(0), sum) : sum);
            }
        }
    }
}

/* Transform the next few tiles, starting at `tile`, and return how many there were. */
PLY_VECTOR_CODE int ply_spread_tiles(
    const ply_layer *layer, ply_tile tile, const float *boards, int is_input, float *spread
) {
    const int channels = is_input ? layer->inputs : layer->outputs, points = layer->side + 2;
    int count = 0;
    for (; count < PLY_TILES && tile.board < layer->boards; count++, ply_next_tile(layer, &tile)) {
        float *own = spread + (ptrdiff_t)count * points * points * channels;
        if (layer->side == 4 && is_input) ply_spread(layer, tile, boards, channels, own, 4, 1);
        else if (layer->side == 4) ply_spread(layer, tile, boards, channels, own, 4, 0);
        else if (is_input) ply_spread(layer, tile, boards, channels, own, 5, 1);
        else ply_spread(layer, tile, boards, channels, own, 5, 0);
    }
    return count;
}

/* `kernel` is transformed already: [points, points, inputs, outputs]. The output may be the
 * residual, but not the input. */
PLY_VECTOR_CODE void ply_convolve(
    const ply_layer *layer, const float *input, const float *kernel, ply_ending ending,
    float *output
) {
    const ptrdiff_t in = layer->inputs, out = layer->outputs;
    const ptrdiff_t area = (layer->side + 2) * (layer->side + 2);
    float *spread = layer->scratch, *products = spread + PLY_TILES * area * in;
    for (ply_tile tile = {0, 0, 0}; tile.board < layer->boards;) {
        const int count = ply_spread_tiles(layer, tile, input, 1, spread);
        for (ptrdiff_t i = 0; i < area; i++)
            ply_multiply((ply_product){
                spread + i * in, kernel + i * in * out, products + i * out,
                area * in, 1, out, area * out, count, layer->inputs, layer->outputs, 0});
        for (int i = 0; i < count; i++, ply_next_tile(layer, &tile)) {
            const float *own = products + i * area * out;
            if (layer->side == 4) ply_collect(layer, tile, own, ending, output, 4);
            else ply_collect(layer, tile, own, ending, output, 5);
        }
    }
}

/* Add the gradient of the transformed kernel to `sums`, from that of the convolution's result. */
PLY_VECTOR_CODE void ply_add_kernel_gradient(
    const ply_layer *layer, const float *input, const float *gradient, float *sums
) {
    const ptrdiff_t in = layer->inputs, out = layer->outputs;
    const ptrdiff_t area = (layer->side + 2) * (layer->side + 2);
    float *spread = layer->scratch, *spread_gradient = spread + PLY_TILES * area * in;
    for (ply_tile tile = {0, 0, 0}; tile.board < layer->boards;) {
        const int count = ply_spread_tiles(layer, tile, input, 1, spread);
        ply_spread_tiles(layer, tile, gradient, 0, spread_gradient);
        for (ptrdiff_t i = 0; i < area; i++)
            ply_multiply((ply_product){
                spread + i * in, spread_gradient + i * out, sums + i * in * out,
                1, area * in, area * out, out, layer->inputs, count, layer->outputs, 1});
        for (int i = 0; i < count; i++) ply_next_tile(layer, &tile);
    }
}

#endif
