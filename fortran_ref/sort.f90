! Sorts a in place.
module sort_module
   use sort2_module, only: sort2
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: sort

contains

   pure subroutine sort(a)
      real(wp), intent(inout) :: a(0:)
      real(wp), allocatable :: unused(:)

      allocate (unused, source=a)
      call sort2(a, unused)
   end subroutine sort

end module sort_module
