! Kendall's tau for a table of counts, whose cells come row by row (section 14.6).
module kendl2_module
   use tau_test_module, only: tau_test
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: kendl2

contains

   pure subroutine kendl2(cells, columns, tau, z, prob)
      real(wp), intent(in) :: cells(0:)
      integer, intent(in) :: columns
      real(wp), intent(out) :: tau, z, prob
      real(wp) :: score, untied_x, untied_y, points, weight
      integer :: n, i, j, row_step, column_step

      n = size(cells)
      score = 0.0_wp
      untied_x = 0.0_wp
      untied_y = 0.0_wp
      points = cells(n - 1)
      do i = 0, n - 2
         points = points + cells(i)
         do j = i + 1, n - 1
            weight = cells(i) * cells(j)
            ! Cell j comes later, so row_step is never negative.
            row_step = j / columns - i / columns
            column_step = mod(j, columns) - mod(i, columns)
            if (row_step /= 0) then
               untied_x = untied_x + weight
            end if
            if (column_step /= 0) then
               untied_y = untied_y + weight
            end if
            if (row_step > 0 .and. column_step > 0) then
               score = score + weight
            else if (row_step > 0 .and. column_step < 0) then
               score = score - weight
            end if
         end do
      end do
      call tau_test(score, untied_x, untied_y, points, tau, z, prob)
   end subroutine kendl2

end module kendl2_module
