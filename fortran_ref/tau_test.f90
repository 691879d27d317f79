! Kendall's tau and its significance, from the counts of pairs (equations 14.6.8, 14.6.9).
module tau_test_module
   use normal_tail_module, only: normal_tail
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: tau_test

contains

   pure subroutine tau_test(score, untied_x, untied_y, points, tau, z, prob)
      real(wp), intent(in) :: score, untied_x, untied_y, points
      real(wp), intent(out) :: tau, z, prob
      real(wp) :: variance

      tau = score / sqrt(untied_x * untied_y)  ! (14.6.8)
      ! The book's variance ignores ties.
      variance = (4.0_wp * points + 10.0_wp) / (9.0_wp * points * (points - 1.0_wp))  ! (14.6.9)
      z = tau / sqrt(variance)
      prob = normal_tail(z)
   end subroutine tau_test

end module tau_test_module
