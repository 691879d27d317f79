! The two-sided tail of the standard normal distribution.
module normal_tail_module
   use erfcc_module, only: erfcc
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: normal_tail

contains

   pure function normal_tail(z) result(prob)
      real(wp), intent(in) :: z
      real(wp) :: prob

      ! The book keeps this short root of two even in double precision.
      prob = erfcc(abs(z) / 1.4142136_wp)
   end function normal_tail

end module normal_tail_module
