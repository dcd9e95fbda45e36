# distutils: define_macros = PLY_AVX512=1
"""winograd.h once more, compiled for AVX-512. Each sum has the same terms in the same order as on
AVX2, so the results are the same to the last bit."""

cimport engine.network.residual.winograd as winograd
from engine.network.residual.winograd cimport LANES, Ending, Layer, has_vectors

cdef bint in_use


def use(bint wanted):
    """Returns whether it is now in use. Turning it off serves to compare the two forms."""
    global in_use
    in_use = wanted and LANES == 16 and has_vectors()
    return in_use


use(True)


cdef bint serves(const Layer* layer) noexcept nogil:
    return in_use and layer.inputs >= LANES and layer.outputs % (2 * LANES) == 0


cdef void convolve(
    const Layer* layer, const float* boards, const float* kernel, Ending ending, float* output
) noexcept nogil:
    winograd.convolve(layer, boards, kernel, ending, output)


cdef void add_kernel_gradient(
    const Layer* layer, const float* boards, const float* gradient, float* sums
) noexcept nogil:
    winograd.add_kernel_gradient(layer, boards, gradient, sums)
