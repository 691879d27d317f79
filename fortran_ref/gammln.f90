! The logarithm of the gamma function, by Lanczos's series (section 6.1).
module gammln_module
   use, intrinsic :: iso_fortran_env, only: dp => real64
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: gammln

   real(dp), parameter :: LANCZOS(0:5) = [ &
      76.18009172947146_dp, -86.50532032941677_dp, 24.01409824083091_dp, &
      -1.231739572450155_dp, 0.001208650973866179_dp, -0.000005395239384953_dp]
   real(dp), parameter :: ROOT_TWO_PI = 2.5066282746310005_dp

contains

   pure function gammln(x) result(value)
      real(wp), intent(in) :: x
      real(wp) :: value
      real(dp) :: wide_x, shifted, series, divisor, leading
      integer :: k

      ! Worked in binary64 whatever the working precision, and rounded once.
      wide_x = real(x, dp)
      series = 1.000000000190015_dp
      divisor = wide_x
      do k = 0, 5
         divisor = divisor + 1.0_dp
         series = series + LANCZOS(k) / divisor
      end do
      shifted = wide_x + 5.5_dp
      leading = (wide_x + 0.5_dp) * log(shifted) - shifted
      value = real(leading + log(ROOT_TWO_PI * series / wide_x), wp)
   end function gammln

end module gammln_module
