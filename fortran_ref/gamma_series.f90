! The lower incomplete gamma function's series, less its front factor (section 6.2).
module gamma_series_module
   use status_module, only: GAMMA_NOT_CONVERGED, OK
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: gamma_series

contains

   pure subroutine gamma_series(a, x, total, status)
      real(wp), intent(in) :: a, x
      real(wp), intent(out) :: total
      integer, intent(out) :: status
      real(wp) :: divisor, term
      integer :: m

      divisor = a
      term = 1.0_wp / a
      total = term
      status = GAMMA_NOT_CONVERGED
      do m = 1, 100
         divisor = divisor + 1.0_wp
         term = term * x / divisor
         total = total + term
         if (abs(term) < abs(total) * 3e-7_wp) then
            status = OK
            exit
         end if
      end do
   end subroutine gamma_series

end module gamma_series_module
