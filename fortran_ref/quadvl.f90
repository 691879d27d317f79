! The example model: quadrant shares of the uniform distribution on (-1, 1)^2 (section 14.7).
module quadvl_module
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: quadvl

contains

   pure subroutine quadvl(x, y, fa, fb, fc, fd)
      real(wp), intent(in) :: x, y
      real(wp), intent(out) :: fa, fb, fc, fd
      real(wp) :: right, above, left, below

      right = min(max(1.0_wp - x, 0.0_wp), 2.0_wp)
      above = min(max(1.0_wp - y, 0.0_wp), 2.0_wp)
      left = min(max(x + 1.0_wp, 0.0_wp), 2.0_wp)
      below = min(max(y + 1.0_wp, 0.0_wp), 2.0_wp)
      fa = 0.25_wp * right * above
      fb = 0.25_wp * above * left
      fc = 0.25_wp * left * below
      fd = 0.25_wp * below * right
   end subroutine quadvl

end module quadvl_module
