! How a routine ended. Where the book would pause, ours carry on and return a status.
module status_module
   implicit none (type, external)
   private

   integer, parameter, public :: OK = 0
   integer, parameter, public :: NOT_CONVERGED = 1
   integer, parameter, public :: X_OUT_OF_RANGE = 2
   integer, parameter, public :: MODEL_FAILED = 3
   integer, parameter, public :: GAMMA_NOT_CONVERGED = 4
   integer, parameter, public :: GAMMA_OUT_OF_RANGE = 5
end module status_module
