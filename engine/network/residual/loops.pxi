"""Two steps for which NumPy would make several passes over memory."""

from games.support.arrays cimport floats_of

import numpy as np

from engine.network.residual.tiles import aligned


def scaled(x, factor, bias, float floor):
    """max(x · factor + bias, floor), with a factor and a bias for each channel."""
    output = aligned(*x.shape)
    cdef Py_ssize_t size = x.size, channels = x.shape[3], _, i
    cdef float* source = floats_of(x, size)
    cdef float* target = floats_of(output, size)
    cdef float* factors = floats_of(factor, channels)
    cdef float* biases = floats_of(bias, channels)
    with nogil:
        for _ in range(size // channels):
            for i in range(channels):
                target[i] = max(source[i] * factors[i] + biases[i], floor)
            source, target = source + channels, target + channels
    return output


def stamped(x, stamps):
    """A convolution that costs nothing where its input is 0, as most of a board's planes are.
    `stamps` is [inputs, height, width, outputs]: what each input adds to the cells around it."""
    cdef Py_ssize_t count, height, width, inputs, rows, columns, outputs, cell, channel, row, i
    count, height, width, inputs = x.shape
    _, rows, columns, outputs = stamps.shape
    # A border takes what falls off the board.
    output = np.zeros((count, height + rows - 1, width + columns - 1, outputs), np.float32)
    cdef Py_ssize_t run = columns * outputs, line = (width + columns - 1) * outputs, corner
    cdef float* source = floats_of(x, x.size)
    cdef float* weights = floats_of(stamps, inputs * rows * run)
    cdef float* sums = floats_of(output, output.size)
    cdef float* target
    cdef float* stamp
    cdef float value
    with nogil:
        for cell in range(count * height * width):
            corner = (cell // width + cell // (height * width) * (rows - 1)) * line
            corner += cell % width * outputs
            for channel in range(inputs):
                value = source[cell * inputs + channel]
                for row in range(rows if value else 0):
                    target = sums + corner + row * line
                    stamp = weights + (channel * rows + row) * run
                    for i in range(run):
                        target[i] += value * stamp[i]
    return output[:, rows // 2 : rows // 2 + height, columns // 2 : columns // 2 + width]
