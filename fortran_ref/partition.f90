! Splits a's places first to last around a pivot, and moves b with them.
module partition_module
   use swap_rows_module, only: swap_rows
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: partition

contains

   pure subroutine partition(a, b, first, last, falling, rising)
      real(wp), intent(inout) :: a(0:), b(0:)
      integer, intent(in) :: first, last
      integer, intent(out) :: falling, rising
      real(wp) :: pivot
      integer :: second

      ! The pivot is the median of three keys. The other two stop the scans at the ends.
      second = first + 1
      call swap_rows(a, b, (first + last) / 2, second)
      if (a(first) > a(last)) then
         call swap_rows(a, b, first, last)
      end if
      if (a(second) > a(last)) then
         call swap_rows(a, b, second, last)
      end if
      if (a(first) > a(second)) then
         call swap_rows(a, b, first, second)
      end if
      pivot = a(second)

      rising = second + 1
      falling = last - 1
      do while (rising <= falling)
         do while (a(rising) < pivot)
            rising = rising + 1
         end do
         do while (a(falling) > pivot)
            falling = falling - 1
         end do
         if (rising <= falling) then
            call swap_rows(a, b, rising, falling)
            rising = rising + 1
            falling = falling - 1
         end if
      end do
      ! The pivot goes to its final place, between the lower keys and the upper.
      call swap_rows(a, b, second, falling)
   end subroutine partition

end module partition_module
