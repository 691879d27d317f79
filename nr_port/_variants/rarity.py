"""How seldom a variant is met, as what it costs an explanation of a printed figure to need it.

Only the order and the rough size of these numbers matter.
"""

COMMONEST, CONVENTION, SLIP, MISTAKE = 0, 1.0, 3.0, 4.0
# A few mistakes are met as often as the lesser conventions are.
COMMON_MISTAKE = CONVENTION
# The variants of one output are listed from the commonest, and each place in the list adds this.
PLACES_FOR_A_POINT = 20
