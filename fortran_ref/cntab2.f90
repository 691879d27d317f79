! The entropies and uncertainty coefficients of a table of counts (section 14.4).
module cntab2_module
   use entropy_module, only: entropy
   use margins_module, only: margins
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: cntab2

   ! Keeps a variable that has one value from dividing by zero.
   real(wp), parameter :: GUARD = 1e-30_wp

contains

   pure subroutine cntab2(cells, columns, h, hx, hy, hygx, hxgy, uygx, uxgy, uxy)
      real(wp), intent(in) :: cells(0:)
      integer, intent(in) :: columns
      real(wp), intent(out) :: h, hx, hy, hygx, hxgy, uygx, uxgy, uxy
      real(wp), allocatable :: row_totals(:), column_totals(:)
      real(wp) :: total

      call margins(cells, columns, row_totals, column_totals, total)
      h = entropy(cells, total)
      hx = entropy(row_totals, total)
      hy = entropy(column_totals, total)
      hygx = h - hx
      hxgy = h - hy
      uygx = (hy - hygx) / (hy + GUARD)  ! (14.4.15)
      uxgy = (hx - hxgy) / (hx + GUARD)  ! (14.4.16)
      uxy = 2.0_wp * ((hx + hy) - h) / ((hx + hy) + GUARD)  ! (14.4.17)
   end subroutine cntab2

end module cntab2_module
