"""winograd.h on the widest vectors that suit a layer, for the tower and for training's arrays.

An array is [boards, height, width, channels].
"""

import os

cimport engine.network.residual.avx512 as avx512
cimport engine.network.residual.winograd as winograd
from engine.network.residual.winograd cimport Ending, Layer, Product, has_vectors, scratch_size
from games.support.arrays cimport floats_of

from engine.network.residual.tiles import INPUT_GROUP, OUTPUT_GROUP, aligned, side_for


def is_fast():
    """Whether the CPU has the vectors for it, unless PLYOUT_PORTABLE=1 turns them off."""
    return has_vectors() and os.environ.get("PLYOUT_PORTABLE") != "1"


cdef void convolve(
    const Layer* layer, const float* boards, const float* kernel, Ending ending, float* output
) noexcept nogil:
    if avx512.serves(layer):
        avx512.convolve(layer, boards, kernel, ending, output)
    else:
        winograd.convolve(layer, boards, kernel, ending, output)


cdef class Sizes:
    cdef Layer layer
    cdef object scratch
    cdef Py_ssize_t read, written, weights

    def __init__(self, boards, outputs):
        count, height, width, inputs = boards.shape
        if inputs % INPUT_GROUP or outputs % OUTPUT_GROUP or not (height and width and is_fast()):
            raise ValueError(f"cannot convolve {list(boards.shape)} into {outputs} channels")
        side, self.scratch = side_for(height, width), aligned(scratch_size(inputs, outputs))
        self.layer = Layer(count, height, width, side, inputs, outputs, NULL)
        self.layer.scratch = floats_of(self.scratch, self.scratch.size)
        self.read, self.written = boards.size, count * height * width * outputs
        self.weights = (side + 2) ** 2 * inputs * outputs


def forward(boards, kernel, bias, residual, bint rectifies, output):
    """`kernel` is transformed already, and `bias` has a row for each board. It may be None, as
    may the residual."""
    cdef Sizes sizes = Sizes(boards, output.shape[3])
    cdef Ending ending = Ending(NULL, sizes.layer.outputs, NULL, rectifies)
    cdef float* source = floats_of(boards, sizes.read)
    cdef float* weights = floats_of(kernel, sizes.weights)
    cdef float* target = floats_of(output, sizes.written)
    if bias is not None:
        ending.bias = floats_of(bias, len(boards) * sizes.layer.outputs)
    if residual is not None:
        ending.residual = floats_of(residual, sizes.written)
    with nogil:
        convolve(&sizes.layer, source, weights, ending, target)


def multiply(rows, matrix):
    """rows @ matrix, on this thread alone, where NumPy would wake those of BLAS."""
    count, (inner, columns) = len(rows), matrix.shape
    if columns % OUTPUT_GROUP or not is_fast():
        raise ValueError(f"cannot multiply by a matrix of {columns} columns")
    output = aligned(count, columns)
    cdef Product product = Product(
        floats_of(rows, count * inner), floats_of(matrix, inner * columns),
        floats_of(output, count * columns), inner, 1, columns, columns,
        count, inner, columns, False,
    )
    with nogil:
        winograd.multiply(product)
    return output


def kernel_gradient(boards, gradient):
    """That of the transformed kernel, from that of the convolution's result."""
    cdef Sizes sizes = Sizes(boards, gradient.shape[3])
    sums = aligned((sizes.layer.side + 2) ** 2, sizes.layer.inputs, sizes.layer.outputs)
    sums.fill(0)
    cdef float* source = floats_of(boards, sizes.read)
    cdef float* slopes = floats_of(gradient, sizes.written)
    cdef float* target = floats_of(sums, sizes.weights)
    with nogil:
        if avx512.serves(&sizes.layer):
            avx512.add_kernel_gradient(&sizes.layer, source, slopes, target)
        else:
            winograd.add_kernel_gradient(&sizes.layer, source, slopes, target)
    return sums
