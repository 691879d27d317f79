"""What the port, the Fortran and the oracle share: descriptions, input checks and statuses."""
