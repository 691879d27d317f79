! The regularised incomplete beta function (section 6.4).
module betai_module
   use betacf_module, only: betacf
   use gammln_module, only: gammln
   use status_module, only: X_OUT_OF_RANGE
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: betai

contains

   pure subroutine betai(a, b, x, value, status)
      real(wp), intent(in) :: a, b, x
      real(wp), intent(out) :: value
      integer, intent(out) :: status
      real(wp) :: log_scale, front, continued

      if (x == 0.0_wp .or. x == 1.0_wp) then
         front = 0.0_wp
      else
         log_scale = gammln(a + b) - gammln(a) - gammln(b)
         front = exp(log_scale + a * log(x) + b * log(1.0_wp - x))
      end if
      ! The fraction converges fast only below this point; above it, use the symmetry.
      if (x < (a + 1.0_wp) / (a + b + 2.0_wp)) then
         call betacf(a, b, x, continued, status)
         value = front * continued / a
      else
         call betacf(b, a, 1.0_wp - x, continued, status)
         value = 1.0_wp - front * continued / b
      end if
      if (x < 0.0_wp .or. x > 1.0_wp) then
         status = X_OUT_OF_RANGE
      end if
   end subroutine betai

end module betai_module
