! Exchanges two places, in both columns.
module swap_rows_module
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: swap_rows

contains

   pure subroutine swap_rows(a, b, i, j)
      real(wp), intent(inout) :: a(0:), b(0:)
      integer, intent(in) :: i, j
      real(wp) :: held

      held = a(i)
      a(i) = a(j)
      a(j) = held
      held = b(i)
      b(i) = b(j)
      b(j) = held
   end subroutine swap_rows

end module swap_rows_module
