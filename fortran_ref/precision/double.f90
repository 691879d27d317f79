! The working precision. The build compiles every routine once with each file of this folder.
module working_precision
   use, intrinsic :: iso_c_binding, only: c_double
   implicit none (type, external)
   private

   integer, parameter, public :: wp = c_double
end module working_precision
