from libc.stddef cimport ptrdiff_t


cdef extern from "engine/network/residual/winograd.h" nogil:
    ctypedef struct Product "ply_product":
        const float* a
        const float* b
        float* c
        ptrdiff_t a_row, a_column, b_row, c_row
        int rows, inner, columns, adds

    ctypedef struct Layer "ply_layer":
        int boards, height, width, side, inputs, outputs
        float* scratch

    ctypedef struct Ending "ply_ending":
        const float* bias
        ptrdiff_t bias_row
        const float* residual
        int rectifies

    enum: LANES "PLY_LANES"

    bint has_vectors "ply_has_vectors"()
    size_t scratch_size "ply_scratch_size"(int inputs, int outputs)
    void multiply "ply_multiply"(Product product)
    void convolve "ply_convolve"(
        const Layer* layer, const float* boards, const float* kernel, Ending ending, float* output
    )
    void add_kernel_gradient "ply_add_kernel_gradient"(
        const Layer* layer, const float* boards, const float* gradient, float* sums
    )
