! The shares of a sample in the four quadrants around (x, y) (section 14.7).
module quadct_module
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: quadct

contains

   pure subroutine quadct(x, y, xx, yy, fa, fb, fc, fd)
      real(wp), intent(in) :: x, y
      real(wp), intent(in) :: xx(0:), yy(0:)
      real(wp), intent(out) :: fa, fb, fc, fd
      real(wp) :: one_share
      integer :: n, i, upper_right, upper_left, lower_left, lower_right

      n = size(xx)
      upper_right = 0
      upper_left = 0
      lower_left = 0
      lower_right = 0
      ! A point on a border counts as left or lower.
      do i = 0, n - 1
         if (yy(i) > y .and. xx(i) > x) then
            upper_right = upper_right + 1
         else if (yy(i) > y) then
            upper_left = upper_left + 1
         else if (xx(i) > x) then
            lower_right = lower_right + 1
         else
            lower_left = lower_left + 1
         end if
      end do
      one_share = 1.0_wp / real(n, wp)
      fa = one_share * upper_right
      fb = one_share * upper_left
      fc = one_share * lower_left
      fd = one_share * lower_right
   end subroutine quadct

end module quadct_module
