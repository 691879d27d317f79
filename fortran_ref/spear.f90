! Spearman's rank correlation, and the sum of squared rank differences (section 14.6).
module spear_module
   use crank_module, only: crank
   use normal_tail_module, only: normal_tail
   use sort2_module, only: sort2
   use status_module, only: OK
   use student_tail_module, only: student_tail
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: spear

contains

   pure subroutine spear(x, y, d, zd, probd, rs, probrs, status)
      real(wp), intent(in) :: x(0:), y(0:)
      real(wp), intent(out) :: d, zd, probd, rs, probrs
      integer, intent(out) :: status
      real(wp), allocatable :: rank_x(:), rank_y(:)
      real(wp) :: ties_x, ties_y, gap, points, cubic, tie_shift, tie_scale, variance, unexplained, t
      integer :: n, i

      n = size(x)
      allocate (rank_x(0:n - 1), source=x)
      allocate (rank_y(0:n - 1), source=y)
      call sort2(rank_x, rank_y)
      call crank(rank_x, ties_x)
      call sort2(rank_y, rank_x)
      call crank(rank_y, ties_y)
      d = 0.0_wp
      do i = 0, n - 1
         gap = rank_x(i) - rank_y(i)
         d = d + gap * gap
      end do

      points = real(n, wp)
      cubic = (points * points) * points - points
      tie_shift = (ties_x + ties_y) / 12.0_wp
      tie_scale = (1.0_wp - ties_x / cubic) * (1.0_wp - ties_y / cubic)
      variance = (points - 1.0_wp) * (points * points) * ((points + 1.0_wp) * (points + 1.0_wp))
      variance = (variance / 36.0_wp) * tie_scale  ! (14.6.7)
      zd = (d - (cubic / 6.0_wp - tie_shift)) / sqrt(variance)  ! (14.6.6)
      probd = normal_tail(zd)

      rs = (1.0_wp - (6.0_wp / cubic) * (d + tie_shift)) / sqrt(tie_scale)  ! (14.6.5)
      unexplained = (1.0_wp + rs) * (1.0_wp - rs)
      if (unexplained > 0.0_wp) then
         t = rs * sqrt((points - 2.0_wp) / unexplained)  ! (14.6.2)
         call student_tail(t, points - 2.0_wp, probrs, status)
      else
         ! Meant for a perfect correlation, but an undefined rs lands here too.
         probrs = 0.0_wp
         status = OK
      end if
   end subroutine spear

end module spear_module
