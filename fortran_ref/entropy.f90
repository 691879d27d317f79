! The entropy, in nats, of counts that add up to a total (section 14.4).
module entropy_module
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: entropy

contains

   pure function entropy(counts, total) result(h)
      real(wp), intent(in) :: counts(0:)
      real(wp), intent(in) :: total
      real(wp) :: h
      real(wp) :: share
      integer :: n, i

      n = size(counts)
      h = 0.0_wp
      do i = 0, n - 1
         if (counts(i) /= 0.0_wp) then
            share = counts(i) / total
            h = h - share * log(share)
         end if
      end do
   end function entropy

end module entropy_module
