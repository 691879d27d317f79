! The row, column and grand totals of a table whose cells come row by row (section 14.4).
module margins_module
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: margins

contains

   pure subroutine margins(cells, columns, row_totals, column_totals, total)
      real(wp), intent(in) :: cells(0:)
      integer, intent(in) :: columns
      real(wp), allocatable, intent(out) :: row_totals(:), column_totals(:)
      real(wp), intent(out) :: total
      real(wp) :: cell
      integer :: rows, i, j

      rows = size(cells) / columns
      allocate (row_totals(0:rows - 1), source=0.0_wp)
      allocate (column_totals(0:columns - 1), source=0.0_wp)
      total = 0.0_wp
      do i = 0, rows - 1
         do j = 0, columns - 1
            cell = cells(i * columns + j)
            row_totals(i) = row_totals(i) + cell
            column_totals(j) = column_totals(j) + cell
            total = total + cell
         end do
      end do
   end subroutine margins

end module margins_module
