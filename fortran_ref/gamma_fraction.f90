! The upper incomplete gamma function's continued fraction, by Lentz's method (section 6.2).
module gamma_fraction_module
   use off_zero_module, only: off_zero
   use status_module, only: GAMMA_NOT_CONVERGED, OK
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: gamma_fraction

contains

   pure subroutine gamma_fraction(a, x, value, status)
      real(wp), intent(in) :: a, x
      real(wp), intent(out) :: value
      integer, intent(out) :: status
      real(wp) :: denominator, numerator, upper, lower, change
      integer :: m

      denominator = (x + 1.0_wp) - a
      ! upper and lower are the ratios of successive convergents' two parts.
      upper = 1.0_wp / 1e-30_wp
      lower = 1.0_wp / denominator
      value = lower
      status = GAMMA_NOT_CONVERGED
      do m = 1, 100
         numerator = -(m * (m - a))
         denominator = denominator + 2.0_wp
         lower = 1.0_wp / off_zero(numerator * lower + denominator)
         upper = off_zero(denominator + numerator / upper)
         change = lower * upper
         value = value * change
         if (abs(change - 1.0_wp) < 3e-7_wp) then
            status = OK
            exit
         end if
      end do
   end subroutine gamma_fraction

end module gamma_fraction_module
