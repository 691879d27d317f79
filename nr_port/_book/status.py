"""How a kernel ended: the twin of fortran_ref/status.f90."""

OK = 0
NOT_CONVERGED = 1
X_OUT_OF_RANGE = 2
MODEL_FAILED = 3
GAMMA_NOT_CONVERGED = 4
GAMMA_OUT_OF_RANGE = 5
