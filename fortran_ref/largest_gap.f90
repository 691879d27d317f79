! The largest difference of two samples' quadrant shares, with origins from the first.
module largest_gap_module
   use quadct_module, only: quadct
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: largest_gap

contains

   pure function largest_gap(x, y, other_x, other_y) result(gap)
      real(wp), intent(in) :: x(0:), y(0:), other_x(0:), other_y(0:)
      real(wp) :: gap
      real(wp) :: fa, fb, fc, fd, oa, ob, oc, od
      integer :: n, i

      n = size(x)
      gap = 0.0_wp
      do i = 0, n - 1
         call quadct(x(i), y(i), x, y, fa, fb, fc, fd)
         call quadct(x(i), y(i), other_x, other_y, oa, ob, oc, od)
         gap = max(gap, abs(fa - oa), abs(fb - ob), abs(fc - oc), abs(fd - od))
      end do
   end function largest_gap

end module largest_gap_module
