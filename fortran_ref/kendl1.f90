! Kendall's tau for paired data, by visiting every pair (section 14.6).
module kendl1_module
   use tau_test_module, only: tau_test
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: kendl1

contains

   pure subroutine kendl1(x, y, tau, z, prob)
      real(wp), intent(in) :: x(0:), y(0:)
      real(wp), intent(out) :: tau, z, prob
      real(wp) :: dx, dy, agreement
      integer :: n, i, j, score, untied_x, untied_y

      n = size(x)
      score = 0
      untied_x = 0
      untied_y = 0
      do i = 0, n - 2
         do j = i + 1, n - 1
            dx = x(i) - x(j)
            dy = y(i) - y(j)
            agreement = dx * dy
            if (agreement == 0.0_wp) then
               ! A tie, or a product that underflowed.
               if (dx /= 0.0_wp) then
                  untied_x = untied_x + 1
               end if
               if (dy /= 0.0_wp) then
                  untied_y = untied_y + 1
               end if
            else
               untied_x = untied_x + 1
               untied_y = untied_y + 1
               if (agreement > 0.0_wp) then
                  score = score + 1
               else
                  score = score - 1
               end if
            end if
         end do
      end do
      call tau_test(real(score, wp), real(untied_x, wp), real(untied_y, wp), real(n, wp), &
                    tau, z, prob)
   end subroutine kendl1

end module kendl1_module
