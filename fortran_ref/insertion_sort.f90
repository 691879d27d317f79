! Sorts a few keys in place and moves b with them. Equal keys keep their order.
module insertion_sort_module
   use swap_rows_module, only: swap_rows
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: insertion_sort

contains

   pure subroutine insertion_sort(a, b)
      real(wp), intent(inout) :: a(0:), b(0:)
      integer :: n, newest, k

      n = size(a)
      do newest = 1, n - 1
         do k = newest, 1, -1
            if (a(k - 1) <= a(k)) then
               exit
            end if
            call swap_rows(a, b, k - 1, k)
         end do
      end do
   end subroutine insertion_sort

end module insertion_sort_module
