! The incomplete beta function's continued fraction, by Lentz's method (section 6.4).
module betacf_module
   use off_zero_module, only: off_zero
   use status_module, only: NOT_CONVERGED, OK
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: betacf

contains

   pure subroutine betacf(a, b, x, value, status)
      real(wp), intent(in) :: a, b, x
      real(wp), intent(out) :: value
      integer, intent(out) :: status
      real(wp) :: upper, lower, even, odd, change
      integer :: m

      ! upper and lower are the ratios of successive numerators and denominators.
      upper = 1.0_wp
      lower = 1.0_wp / off_zero(1.0_wp - (a + b) * x / (a + 1.0_wp))
      value = lower
      status = NOT_CONVERGED
      do m = 1, 100
         even = m * (b - m) * x / (((a - 1.0_wp) + 2 * m) * (a + 2 * m))
         lower = 1.0_wp / off_zero(1.0_wp + even * lower)
         upper = off_zero(1.0_wp + even / upper)
         value = (value * lower) * upper
         odd = -(a + m) * ((a + b) + m) * x / ((a + 2 * m) * ((a + 1.0_wp) + 2 * m))
         lower = 1.0_wp / off_zero(1.0_wp + odd * lower)
         upper = off_zero(1.0_wp + odd / upper)
         change = lower * upper
         value = value * change
         if (abs(change - 1.0_wp) < 3e-7_wp) then
            status = OK
            exit
         end if
      end do
   end subroutine betacf

end module betacf_module
