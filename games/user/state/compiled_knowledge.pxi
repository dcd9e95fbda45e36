"""The planes, actions and evaluation of compiled rules. Each is compiled at its first use."""


cdef class CompiledPlanes(UserPlanes):
    cdef Entry planes_entry, action_entry

    def __init__(self, CompiledState state not None):
        super().__init__(state)
        if self.count:
            self.planes_entry = <Entry><uintptr_t>state.adapter.address_of("planes")
        if self.actions:
            self.action_entry = <Entry><uintptr_t>state.adapter.address_of("action")
        state.adapter.check(type(self))

    cdef void write(self, State state, float* planes) noexcept nogil:
        if self.count:
            (<CompiledState>state).call(self.planes_entry, NULL, planes)
            if state.failed:
                wipe(self, planes)

    cdef int action(self, State state, Step step) noexcept nogil:
        if not self.actions:
            return UserPlanes.action(self, state, step)
        cdef int64_t* move = (<CompiledState>state).numbering.move_of(step)
        return <int>(<CompiledState>state).call(self.action_entry, move, NULL)

    def of(self, CompiledState state not None):
        return unless_failed(Planes.of(self, state := state.copy()), state)

    def action_of(self, CompiledState state not None, Step step):
        return unless_failed(self.action(state := state.copy(), step), state)


cdef class CompiledEvaluation(Evaluation):
    cdef Entry entry

    def __init__(self, CompiledState state not None):
        self.entry = <Entry><uintptr_t>state.adapter.address_of("evaluate")
        state.adapter.check(type(self))

    cdef float advantage(self, State state) noexcept nogil:
        cdef double value = 0
        (<CompiledState>state).call(self.entry, NULL, &value)
        return advantage_of(value)

    def advantage_in(self, CompiledState state not None):
        return unless_failed(self.advantage(state := state.copy()), state)


cdef object unless_failed(result, State state):
    if state.failed:
        raise state.error
    return result
