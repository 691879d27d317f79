! The approximate significance of a one-dimensional K-S distance (section 14.3).
module ks_tail_module
   use probks_module, only: probks
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: ks_tail

contains

   pure function ks_tail(d, root_n) result(prob)
      real(wp), intent(in) :: d, root_n
      real(wp) :: prob

      prob = probks(((root_n + 0.12_wp) + 0.11_wp / root_n) * d)  ! (14.3.9)
   end function ks_tail

end module ks_tail_module
