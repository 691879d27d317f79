"""The ways in which a subject can fail to answer at all."""

from enum import Enum


class Mishap(Enum):
    """The value of each is its remedy. An answer's `trouble` says what happened, in words."""

    CRASH = "Run the example below in a debugger, or with array bounds checked."
    STOP = "The code ended its own process. Run the example below to see where, and why."
    SILENCE = "Look for an endless loop. If the code is only slow, raise --timeout."
    # Only stored reports have this, since such a program is no longer judged.
    NEVER_ANSWERED = "Flush the output after each answer, or raise --timeout."
    STRAY_OUTPUT = "Print only answers on standard output, and anything else on standard error."
    NO_ID = 'Copy the "id" of each case into its answer.'
    MATRIX = "The code returns a whole matrix. Return only its element [0, 1]."
    NOT_NUMBERS = (
        "The diagnosis names the outputs that are expected, and then the type that the code "
        "returned. Return those outputs as numbers."
    )
    OTHER = "Run the example below to see why the code gives no answer."
