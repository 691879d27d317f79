! The two-dimensional K-S test of two samples (section 14.7).
module ks2d2s_module
   use ks2d_tail_module, only: ks2d_tail
   use largest_gap_module, only: largest_gap
   use pearsn_module, only: pearsn
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: ks2d2s

contains

   pure subroutine ks2d2s(x1, y1, x2, y2, d, prob, status)
      real(wp), intent(in) :: x1(0:), y1(0:), x2(0:), y2(0:)
      real(wp), intent(out) :: d, prob
      integer, intent(out) :: status
      real(wp) :: d1, d2, r1, r2, unused_prob, unused_z, effective_n
      integer :: n1, n2, status1, status2

      n1 = size(x1)
      n2 = size(x2)
      d1 = largest_gap(x1, y1, x2, y2)
      d2 = largest_gap(x2, y2, x1, y1)
      d = 0.5_wp * (d1 + d2)
      call pearsn(x1, y1, r1, unused_prob, unused_z, status1)
      call pearsn(x2, y2, r2, unused_prob, unused_z, status2)
      status = max(status1, status2)
      effective_n = real(n1, wp) * real(n2, wp) / (n1 + n2)  ! (14.7.2)
      prob = ks2d_tail(d, sqrt(effective_n), 0.5_wp * (r1 * r1 + r2 * r2))
   end subroutine ks2d2s

end module ks2d2s_module
