from engine.network.residual.winograd cimport Ending, Layer


cdef void convolve(
    const Layer* layer, const float* boards, const float* kernel, Ending ending, float* output
) noexcept nogil
