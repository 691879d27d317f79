! The K-S test of two samples (section 14.3).
module kstwo_module
   use ks_tail_module, only: ks_tail
   use sort_module, only: sort
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: kstwo

contains

   pure subroutine kstwo(x, y, d, prob)
      real(wp), intent(inout) :: x(0:), y(0:)
      real(wp), intent(out) :: d, prob
      real(wp) :: share_x, share_y, next_x, next_y, effective_n
      integer :: n1, n2, i, j

      n1 = size(x)
      n2 = size(y)
      call sort(x)
      call sort(y)
      i = 0
      j = 0
      share_x = 0.0_wp
      share_y = 0.0_wp
      d = 0.0_wp
      do while (i < n1 .and. j < n2)
         next_x = x(i)
         next_y = y(j)
         if (next_x <= next_y) then
            i = i + 1
            share_x = i / real(n1, wp)
         end if
         if (next_y <= next_x) then
            j = j + 1
            share_y = j / real(n2, wp)
         end if
         ! Measured even in the middle of a run of equal values: the fault with ties.
         d = max(d, abs(share_x - share_y))
      end do
      effective_n = real(n1, wp) * real(n2, wp) / (real(n1, wp) + real(n2, wp))
      prob = ks_tail(d, sqrt(effective_n))
   end subroutine kstwo

end module kstwo_module
