/* The product of two small matrices, a strip of a few rows at a time, with its sums in registers. */
#ifndef PLYOUT_PRODUCT_H
#define PLYOUT_PRODUCT_H

#include <stddef.h>

#include "engine/network/residual/vectors.h"

/* c = a·b, or c += a·b. A `_row` is the distance from one row to the next, and `a_column` that
 * between a's columns, so a may be read transposed. `columns` is a multiple of two vectors. */
typedef struct {
    const float *a, *b;
    float *c;
    ptrdiff_t a_row, a_column, b_row, c_row;
    int rows, inner, columns, adds;
} ply_product;

PLY_VECTOR_PART void ply_multiply_strip(const ply_product *p, int first, const int rows) {
    for (int column = 0; column < p->columns; column += 2 * PLY_LANES) {
        const float *a = p->a + first * p->a_row, *b = p->b + column;
        float *c = p->c + first * p->c_row + column;
        ply_vector left[6], right[6];
        for (int row = 0; row < rows; row++) {
            left[row] = p->adds ? v_load(c + row * p->c_row) : v_all(0);
            right[row] = p->adds ? v_load(c + row * p->c_row + PLY_LANES) : v_all(0);
        }
        for (int k = 0; k < p->inner; k++, a += p->a_column, b += p->b_row) {
            const ply_vector b_left = v_load(b), b_right = v_load(b + PLY_LANES);
            for (int row = 0; row < rows; row++) {
                const ply_vector factor = v_all(a[row * p->a_row]);
                left[row] = v_add_product(left[row], factor, b_left);
                right[row] = v_add_product(right[row], factor, b_right);
            }
        }
        for (int row = 0; row < rows; row++) {
            v_store(c + row * p->c_row, left[row]);
            v_store(c + row * p->c_row + PLY_LANES, right[row]);
        }
    }
}

/* A strip of fewer than four rows has too few sums to hide the latency of each, so strips of four
 * and five take up what six would leave. */
PLY_VECTOR_CODE void ply_multiply(ply_product p) {
    int row = 0;
    for (; p.rows - row == 6 || p.rows - row >= 10; row += 6) ply_multiply_strip(&p, row, 6);
    for (; p.rows - row == 5 || p.rows - row == 9; row += 5) ply_multiply_strip(&p, row, 5);
    for (; p.rows - row >= 4; row += 4) ply_multiply_strip(&p, row, 4);
    for (; row < p.rows; row++) ply_multiply_strip(&p, row, 1);
}

#endif
