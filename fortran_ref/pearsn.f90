! Pearson's r, its two-sided p and Fisher's z (section 14.5).
module pearsn_module
   use student_tail_module, only: student_tail
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: pearsn

   ! Keeps a perfect correlation from dividing by zero. It also swamps tiny data.
   real(wp), parameter :: GUARD = 1e-20_wp

contains

   pure subroutine pearsn(x, y, r, prob, z, status)
      real(wp), intent(in) :: x(0:), y(0:)
      real(wp), intent(out) :: r, prob, z
      integer, intent(out) :: status
      real(wp) :: sum_x, sum_y, mean_x, mean_y, dx, dy, sxx, syy, sxy, plus, minus, freedom, t
      integer :: n, i

      n = size(x)
      sum_x = 0.0_wp
      sum_y = 0.0_wp
      do i = 0, n - 1
         sum_x = sum_x + x(i)
         sum_y = sum_y + y(i)
      end do
      mean_x = sum_x / n
      mean_y = sum_y / n

      sxx = 0.0_wp
      syy = 0.0_wp
      sxy = 0.0_wp
      do i = 0, n - 1
         dx = x(i) - mean_x
         dy = y(i) - mean_y
         sxx = sxx + dx * dx
         syy = syy + dy * dy
         sxy = sxy + dx * dy
      end do
      r = sxy / (sqrt(sxx * syy) + GUARD)  ! (14.5.1)

      plus = (1.0_wp + r) + GUARD
      minus = (1.0_wp - r) + GUARD
      z = 0.5_wp * log(plus / minus)  ! (14.5.6)
      freedom = real(n - 2, wp)
      t = r * sqrt(freedom / (minus * plus))  ! (14.5.5)
      call student_tail(t, freedom, prob, status)
   end subroutine pearsn

end module pearsn_module
