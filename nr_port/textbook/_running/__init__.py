"""The port as it runs: beside the Fortran and the oracle, traced, and in the stepper."""
