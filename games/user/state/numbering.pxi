"""Gives each move of compiled rules a step, in the order in which they turn up."""

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from games.support.pages cimport Pages
from games.support.sync cimport acquire, load32, release, store32

cdef enum:
    SLOT_BITS = 19
    SLOTS = 1 << SLOT_BITS
    STEP_SPACE = SLOTS >> 1


cdef class Numbering:
    """A hash table that all threads share. It only grows, so only a new move takes the lock."""

    cdef object form
    cdef int words, count               # in a move; of moves
    cdef uint8_t lock
    cdef Pages move_pages, slot_pages
    cdef int64_t* moves
    cdef uint32_t* slots                # each is 0, or a step and 1

    def __cinit__(self, form):
        self.form, self.words = form, form.size // sizeof(int64_t)
        self.move_pages = Pages(STEP_SPACE, form.size or 1)
        self.slot_pages = Pages(SLOTS, sizeof(uint32_t))
        self.moves, self.slots = <int64_t*>self.move_pages.data, <uint32_t*>self.slot_pages.data

    cdef inline int64_t* move_of(self, Step step) noexcept nogil:
        return self.moves + step * self.words

    cdef inline Step find(self, int64_t* move, uint32_t** slot) noexcept nogil:
        """Or else NO_STEP, and the slot where it belongs."""
        cdef uint64_t place = 0
        cdef Step step
        cdef int word
        for word in range(self.words):
            place = (place ^ place >> 32 ^ move[word]) * 0x9E3779B97F4A7C15ULL
        place >>= 64 - SLOT_BITS
        while True:
            slot[0] = self.slots + place % SLOTS
            step, word = <Step>load32(slot[0]) - 1, 0
            if step == NO_STEP:
                return NO_STEP
            while word < self.words and self.move_of(step)[word] == move[word]:
                word += 1
            if word == self.words:
                return step
            place += 1

    cdef Step step_of(self, int64_t* move) noexcept nogil:
        """NO_STEP if there are too many."""
        cdef uint32_t* slot
        cdef Step step = self.find(move, &slot)
        if step == NO_STEP:
            acquire(&self.lock)
            step = self.find(move, &slot)
            if step == NO_STEP and self.count < STEP_SPACE:
                step, self.count = self.count, self.count + 1
                memcpy(self.move_of(step), move, self.words * sizeof(int64_t))
                store32(slot, step + 1)
            release(&self.lock)
        return step

    def number(self, move):
        cdef bytes packed = self.form.pack(move)
        if (step := self.step_of(<int64_t*><char*>packed)) == NO_STEP:
            raise limits.too_many_moves()
        return step

    def __getitem__(self, Step step):
        if not 0 <= step < self.count:
            raise IndexError(step)
        return self.form.unpack((<char*>self.move_of(step))[:self.form.size])
