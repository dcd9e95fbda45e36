# What an evaluator says of one leaf, all for its mover: a row of floats, with NaN for what it does
# not predict. The logits follow the fixed places, then the ownership, and then any values
# of all the players.

cdef enum:
    VALUE
    QUALITY_IF_WON
    QUALITY_IF_LOST
    LENGTH
    SCORE
    LOGITS
