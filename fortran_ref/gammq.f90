! The upper regularised incomplete gamma function (section 6.2).
module gammq_module
   use gamma_fraction_module, only: gamma_fraction
   use gamma_series_module, only: gamma_series
   use gammln_module, only: gammln
   use status_module, only: GAMMA_OUT_OF_RANGE, OK
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: gammq

contains

   pure subroutine gammq(a, x, value, status)
      real(wp), intent(in) :: a, x
      real(wp), intent(out) :: value
      integer, intent(out) :: status
      real(wp) :: front, series, continued

      if (x <= 0.0_wp) then
         value = 1.0_wp
         status = OK
      else
         front = exp((-x + a * log(x)) - gammln(a))
         ! Each method converges fast on its own side of a + 1.
         if (x < a + 1.0_wp) then
            call gamma_series(a, x, series, status)
            value = 1.0_wp - series * front
         else
            call gamma_fraction(a, x, continued, status)
            value = front * continued
         end if
      end if
      if (x < 0.0_wp .or. a <= 0.0_wp) then
         status = GAMMA_OUT_OF_RANGE
      end if
   end subroutine gammq

end module gammq_module
