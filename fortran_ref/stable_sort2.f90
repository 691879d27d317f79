! Not the book's: a merge sort of a, which moves b with it and keeps equal keys in order.
module stable_sort2_module
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: stable_sort2

contains

   pure subroutine stable_sort2(a, b)
      real(wp), intent(inout) :: a(0:), b(0:)
      real(wp), allocatable :: old_a(:), old_b(:)
      integer :: n, width, start, middle, finish, left, right, k, taken

      n = size(a)
      allocate (old_a(0:n - 1), source=a)
      allocate (old_b(0:n - 1), source=b)
      ! Each pass merges neighbouring sorted runs of this width.
      width = 1
      do while (width < n)
         do start = 0, n - 1, 2 * width
            middle = min(start + width, n)
            finish = min(start + 2 * width, n)
            left = start
            right = middle
            do k = start, finish - 1
               if (left == middle) then
                  taken = right
               else if (right == finish) then
                  taken = left
               else if (old_a(right) < old_a(left)) then
                  taken = right
               else
                  taken = left
               end if
               a(k) = old_a(taken)
               b(k) = old_b(taken)
               if (taken < middle) then
                  left = left + 1
               else
                  right = right + 1
               end if
            end do
         end do
         old_a(:) = a
         old_b(:) = b
         width = 2 * width
      end do
   end subroutine stable_sort2

end module stable_sort2_module
