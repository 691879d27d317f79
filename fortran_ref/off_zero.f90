! Keeps a denominator of the continued fraction away from zero.
module off_zero_module
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: off_zero

contains

   pure function off_zero(v) result(value)
      real(wp), intent(in) :: v
      real(wp) :: value

      value = v
      if (abs(v) < 1e-30_wp) then
         value = 1e-30_wp
      end if
   end function off_zero

end module off_zero_module
