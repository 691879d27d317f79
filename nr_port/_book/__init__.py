"""What the port, the Fortran and the oracle share: descriptions, input checks and statuses."""

# Fills routines.ROUTINES before anything can read it.
from nr_port._book import descriptions as descriptions
