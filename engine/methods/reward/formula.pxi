"""A user's own reward: a formula, run on a stack without the GIL, or a Python function."""

from libc.math cimport NAN, exp, fabs, isnan, log, pow, sqrt, tanh

from engine.methods.reward.moments cimport Moments, deviation, observe, squash
from games.base.state cimport NO_WINNER, Buffer
from games.support.sync cimport CACHE_LINE

from engine.methods.reward.definition import Formula
from games.support.errors import InputError

# Far enough below float32's limit that the tree's weighted sums and squares stay finite.
cdef double MAX_REWARD = 1e6

# The longest formula has fewer operands than this.
cdef enum:
    STACK_SIZE = 512

# The names come first, so that each is also an index of `values`.
cdef enum Operation:
    R, Q, D, ZQ, ZD, PROGRESS, NUMBER
    NEGATE, SIGN, ABS, EXP, LOG, SQRT, TANH, SQUASH
    ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, MIN, MAX
    LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL
    CHOOSE

cdef dict OPERATIONS = {
    "r": R, "q": Q, "d": D, "zq": ZQ, "zd": ZD, "progress": PROGRESS,
    "negate": NEGATE, "sign": SIGN, "abs": ABS, "exp": EXP, "log": LOG, "sqrt": SQRT,
    "tanh": TANH, "squash": SQUASH,
    "+": ADD, "-": SUBTRACT, "*": MULTIPLY, "/": DIVIDE, "**": POWER, "min": MIN, "max": MAX,
    "<": LESS, "<=": AT_MOST, ">": GREATER, ">=": AT_LEAST, "==": EQUAL, "!=": UNEQUAL,
    "if": CHOOSE,
}

cdef struct Instruction:
    Operation operation
    double number


def own_reward(State start, f, double warmup):
    return (FormulaReward if isinstance(f, Formula) else FunctionReward)(f, warmup)


cdef class OwnReward(Reward):
    """Gives the names their values, and lets only a sound reward through to the tree."""

    cdef char before[CACHE_LINE]
    cdef object definition
    cdef double warmup
    cdef bint wants_zq, wants_zd, failed
    cdef double values[<int>NUMBER]
    cdef Moments qualities[MAX_PLAYERS]
    cdef Moments lengths[MAX_PLAYERS]
    cdef char after[CACHE_LINE]

    def __init__(self, definition, double warmup):
        self.definition, self.warmup = definition, warmup
        self.wants_zq, self.wants_zd = "zq" in definition.names, "zd" in definition.names

    @property
    def reads(self):
        return self.definition.reads

    cdef double reward(self, Simulation sim) noexcept nogil:
        """For the names' present values."""
        return 0

    cdef void shape(self, Simulation sim) noexcept nogil:
        cdef int player
        cdef double reward
        if self.failed:
            return
        self.measure(sim)
        for player in range(sim.start.players):
            self.values[<int>R] = sim.outcome.rewards[player]
            reward = self.reward(sim)
            if not fabs(reward) <= MAX_REWARD:
                with gil:
                    self.refuse(sim, reward)
                return
            sim.rewards[player] = reward

    cdef void measure(self, Simulation sim) noexcept nogil:
        cdef int winner = sim.outcome.winner, length = sim.outcome.ply - sim.start.ply
        cdef bint warm = sim.progress >= self.warmup
        self.values[<int>Q], self.values[<int>D] = sim.outcome.quality, length
        self.values[<int>ZQ] = self.values[<int>ZD] = 0
        self.values[<int>PROGRESS] = min(sim.progress, 1.0)
        if self.wants_zq and winner != NO_WINNER:
            self.values[<int>ZQ] = standardise(&self.qualities[winner], sim.outcome.quality, warm)
        if self.wants_zd and winner != NO_WINNER:
            self.values[<int>ZD] = standardise(&self.lengths[winner], -length, warm)

    cdef object value_of(self, str name):
        cdef double value = self.values[<int>OPERATIONS[name]]
        return int(value) if name == "d" else <object>value

    cdef object fault(self, str deed, str reason):
        given = ", ".join([f"{name}={self.value_of(name):g}" for name in self.definition.names])
        case = f" for {given}" if given else ""
        return InputError(f"the reward {self.definition} {deed}{case}: {reason}")

    cdef void refuse(self, Simulation sim, double reward) noexcept:
        reason = f"it must be a finite number from {-MAX_REWARD:.0f} to {MAX_REWARD:.0f}"
        self.fail(sim, self.fault(f"gave {reward:g}", reason))

    cdef void fail(self, Simulation sim, error) noexcept:
        """The first error stands. Simulations that are under way keep unshaped rewards."""
        self.failed = True
        if sim.budget.error is None:
            sim.budget.error = error
        sim.budget.halt()


cdef class FormulaReward(OwnReward):
    cdef Buffer program
    cdef int length

    def __init__(self, formula, double warmup):
        super().__init__(formula, warmup)
        self.length = len(formula.steps)
        self.program = Buffer(self.length, sizeof(Instruction))
        cdef Instruction* program = <Instruction*>self.program.data
        cdef int operands = 0
        for i, step in enumerate(formula.steps):
            if isinstance(step, str):
                program[i].operation = OPERATIONS[step]
            else:
                program[i].operation, program[i].number = NUMBER, step
            operands += program[i].operation <= NUMBER
        if operands > STACK_SIZE:
            raise InputError("the formula is too long")

    cdef double reward(self, Simulation sim) noexcept nogil:
        return run(<Instruction*>self.program.data, self.length, self.values)


cdef class FunctionReward(OwnReward):
    cdef double reward(self, Simulation sim) noexcept nogil:
        with gil:
            try:
                return self.call()
            except Exception as error:
                fault = self.fault("failed", " ".join(f"{type(error).__name__}: {error}".split()))
                fault.__cause__ = error
                self.fail(sim, fault)
            except BaseException as error:
                self.fail(sim, error)
        return NAN

    cdef double call(self) except? -1:
        names, split = self.definition.names, self.definition.positional
        return self.definition.function(
            *[self.value_of(name) for name in names[:split]],
            **{name: self.value_of(name) for name in names[split:]},
        )


cdef inline double standardise(Moments* moments, double value, bint warm) noexcept nogil:
    """A bonus's λ, against the earlier values; then this one joins them."""
    cdef double score = 0
    if warm and moments.scatter > 0:
        score = (value - moments.mean) / deviation(moments)
    observe(moments, value)
    return score


cdef double run(Instruction* program, int length, double* values) noexcept nogil:
    """A NaN spreads through every operation, unless it is in the branch that is not chosen."""
    cdef double stack[STACK_SIZE]
    cdef double top = 0, condition
    cdef int below = 0, i
    cdef Operation operation
    for i in range(length):
        operation = program[i].operation
        if operation <= NUMBER:
            stack[below] = top
            below += 1
            top = program[i].number if operation == NUMBER else values[<int>operation]
        elif operation < ADD:
            top = unary(operation, top)
        elif operation < CHOOSE:
            below -= 1
            top = binary(operation, stack[below], top)
        else:
            below -= 2
            condition = stack[below + 1]
            if condition != 0:
                top = NAN if isnan(condition) else stack[below]
    return top


cdef inline double unary(Operation operation, double x) noexcept nogil:
    if operation == NEGATE:
        return -x
    elif operation == SIGN:
        return x if isnan(x) else <int>(x > 0) - <int>(x < 0)
    elif operation == ABS:
        return fabs(x)
    elif operation == EXP:
        return exp(x)
    elif operation == LOG:
        return log(x)
    elif operation == SQRT:
        return sqrt(x)
    elif operation == TANH:
        return tanh(x)
    return squash(x)


cdef inline double binary(Operation operation, double x, double y) noexcept nogil:
    if isnan(x) or isnan(y):
        return NAN
    if operation == ADD:
        return x + y
    elif operation == SUBTRACT:
        return x - y
    elif operation == MULTIPLY:
        return x * y
    elif operation == DIVIDE:
        return x / y
    elif operation == POWER:
        return pow(x, y)
    elif operation == MIN:
        return min(x, y)
    elif operation == MAX:
        return max(x, y)
    elif operation == LESS:
        return x < y
    elif operation == AT_MOST:
        return x <= y
    elif operation == GREATER:
        return x > y
    elif operation == AT_LEAST:
        return x >= y
    elif operation == EQUAL:
        return x == y
    return x != y
