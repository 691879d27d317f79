! The approximate significance of a two-dimensional K-S distance (equation 14.7.1).
module ks2d_tail_module
   use probks_module, only: probks
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: ks2d_tail

contains

   pure function ks2d_tail(d, root_n, r_squared) result(prob)
      real(wp), intent(in) :: d, root_n, r_squared
      real(wp) :: prob
      real(wp) :: width

      width = sqrt(1.0_wp - r_squared)
      prob = probks(d * root_n / (1.0_wp + width * (0.25_wp - 0.75_wp / root_n)))  ! (14.7.1)
   end function ks2d_tail

end module ks2d_tail_module
