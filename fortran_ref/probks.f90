! The upper tail of Kolmogorov's distribution (section 14.3).
module probks_module
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: probks

contains

   pure function probks(lam) result(value)
      real(wp), intent(in) :: lam
      real(wp) :: value
      real(wp) :: rate, signed_two, total, term, previous
      integer :: j

      ! The series is too slow only for small lam, where the tail is 1.
      value = 1.0_wp
      rate = -2.0_wp * (lam * lam)
      signed_two = 2.0_wp
      total = 0.0_wp
      previous = 0.0_wp
      do j = 1, 100
         term = signed_two * exp(rate * (j * j))
         total = total + term
         if (abs(term) <= 0.001_wp * previous .or. abs(term) <= 1e-8_wp * total) then
            value = total
            exit
         end if
         signed_two = -signed_two
         previous = abs(term)
      end do
   end function probks

end module probks_module
