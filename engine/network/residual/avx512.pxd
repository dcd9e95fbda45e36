from engine.network.residual.winograd cimport Ending, Layer


cdef bint serves(const Layer* layer) noexcept nogil
cdef void convolve(
    const Layer* layer, const float* boards, const float* kernel, Ending ending, float* output
) noexcept nogil
cdef void add_kernel_gradient(
    const Layer* layer, const float* boards, const float* gradient, float* sums
) noexcept nogil
