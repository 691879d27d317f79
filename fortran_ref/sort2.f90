! Sorts a in place and moves b with it. A quicksort, which leaves equal keys as the book's does.
module sort2_module
   use insertion_sort_module, only: insertion_sort
   use partition_module, only: partition
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: sort2

contains

   pure recursive subroutine sort2(a, b)
      real(wp), intent(inout) :: a(0:), b(0:)
      integer :: first, last, pivot_place, upper_start

      first = 0
      last = size(a) - 1
      do while (last - first + 1 > 7)
         call partition(a, b, first, last, pivot_place, upper_start)
         ! Only the shorter part gets a call of its own, so that the calls never nest deeply.
         if (pivot_place - first <= last - upper_start) then
            call sort2(a(first:pivot_place - 1), b(first:pivot_place - 1))
            first = upper_start
         else
            call sort2(a(upper_start:last), b(upper_start:last))
            last = pivot_place - 1
         end if
      end do
      call insertion_sort(a(first:last), b(first:last))
   end subroutine sort2

end module sort2_module
