! The K-S test of one sample against a distribution (section 14.3).
module ksone_module
   use ks_tail_module, only: ks_tail
   use model_module, only: distribution
   use sort_module, only: sort
   use status_module, only: OK
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: ksone

contains

   subroutine ksone(x, cdf, d, prob, status)
      real(wp), intent(inout) :: x(0:)
      class(distribution), intent(in) :: cdf
      real(wp), intent(out) :: d, prob
      integer, intent(out) :: status
      real(wp) :: points, expected, before, after
      integer :: n, i

      n = size(x)
      points = real(n, wp)
      call sort(x)
      d = 0.0_wp
      prob = 0.0_wp
      do i = 0, n - 1
         call cdf%shares(x(i), expected, status)
         if (status /= OK) then
            return
         end if
         ! The sample's share jumps at each point, so the gap is tried on both sides.
         before = i / points
         after = (i + 1) / points
         d = max(d, abs(before - expected), abs(after - expected))
      end do
      prob = ks_tail(d, sqrt(points))
   end subroutine ksone

end module ksone_module
