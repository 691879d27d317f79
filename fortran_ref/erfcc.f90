! The complementary error function, from a fitted polynomial (section 6.2).
module erfcc_module
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: erfcc

   real(wp), parameter :: FIT(0:8) = [ &
      1.00002368_wp, 0.37409196_wp, 0.09678418_wp, -0.18628806_wp, 0.27886807_wp, &
      -1.13520398_wp, 1.48851587_wp, -0.82215223_wp, 0.17087277_wp]

contains

   pure function erfcc(x) result(value)
      real(wp), intent(in) :: x
      real(wp) :: value
      real(wp) :: u, t, polynomial
      integer :: k

      u = abs(x)
      t = 1.0_wp / (1.0_wp + 0.5_wp * u)
      polynomial = 0.0_wp
      do k = 8, 0, -1
         polynomial = t * (FIT(k) + polynomial)
      end do
      value = t * exp((-(u * u) - 1.26551223_wp) + polynomial)
      if (x < 0.0_wp) then
         value = 2.0_wp - value
      end if
   end function erfcc

end module erfcc_module
