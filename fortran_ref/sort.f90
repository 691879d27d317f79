! Sorts a in place. Equal keys cannot be told apart here, so any method gives the book's result.
module sort_module
   use stable_sort2_module, only: stable_sort2
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: sort

contains

   pure subroutine sort(a)
      real(wp), intent(inout) :: a(0:)
      real(wp), allocatable :: unused(:)

      allocate (unused(0:size(a) - 1), source=a)
      call stable_sort2(a, unused)
   end subroutine sort

end module sort_module
