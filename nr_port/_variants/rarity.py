"""How seldom a variant is met, as what it costs an explanation of a printed figure to need it.

Only the order and the rough size of these numbers matter.
"""

COMMONEST, CONVENTION, SLIP, MISTAKE = 0, 1.0, 3.0, 4.0
# The variants of one output are listed from the commonest, and each place in the list adds this.
PLACES_FOR_A_POINT = 20
