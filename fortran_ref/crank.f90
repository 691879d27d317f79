! Replaces sorted values by their midranks, and sums f^3 - f over the ties (section 14.6).
module crank_module
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: crank

contains

   pure subroutine crank(w, s)
      real(wp), intent(inout) :: w(0:)
      real(wp), intent(out) :: s
      real(wp) :: length
      integer :: n, first, last, i

      n = size(w)
      s = 0.0_wp
      first = 0
      do last = 0, n - 1
         if (last < n - 1) then
            if (w(last + 1) == w(last)) then
               cycle
            end if
         end if
         ! A run of equal values ends here. Ranks count from 1.
         do i = first, last
            w(i) = 0.5_wp * real((first + 1) + (last + 1), wp)
         end do
         if (last > first) then
            length = real(last - first + 1, wp)
            s = (s + (length * length) * length) - length
         end if
         first = last + 1
      end do
   end subroutine crank

end module crank_module
