! Chi-square, Cramer's V and the contingency coefficient of a table of counts (section 14.4).
module cntab1_module
   use gammq_module, only: gammq
   use margins_module, only: margins
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: cntab1

   ! Makes each cell of an empty row or column add 0, not 0/0.
   real(wp), parameter :: GUARD = 1e-30_wp

contains

   pure subroutine cntab1(cells, columns, chisq, df, prob, cramrv, ccc, status)
      real(wp), intent(in) :: cells(0:)
      integer, intent(in) :: columns
      real(wp), intent(out) :: chisq, df, prob, cramrv, ccc
      integer, intent(out) :: status
      real(wp), allocatable :: row_totals(:), column_totals(:)
      real(wp) :: total, expected, excess
      integer :: used_rows, used_columns, i, j

      call margins(cells, columns, row_totals, column_totals, total)
      used_rows = count(row_totals /= 0.0_wp)
      used_columns = count(column_totals /= 0.0_wp)
      df = real((used_rows - 1) * (used_columns - 1), wp)
      chisq = 0.0_wp
      do i = 0, size(row_totals) - 1
         do j = 0, columns - 1
            expected = column_totals(j) * row_totals(i) / total
            excess = cells(i * columns + j) - expected
            chisq = chisq + excess * excess / (expected + GUARD)
         end do
      end do
      call gammq(0.5_wp * df, 0.5_wp * chisq, prob, status)
      cramrv = sqrt(chisq / (total * min(used_rows - 1, used_columns - 1)))
      ccc = sqrt(chisq / (chisq + total))
   end subroutine cntab1

end module cntab1_module
