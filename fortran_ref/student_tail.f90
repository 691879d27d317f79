! The two-sided tail of Student's t.
module student_tail_module
   use betai_module, only: betai
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: student_tail

contains

   pure subroutine student_tail(t, freedom, prob, status)
      real(wp), intent(in) :: t, freedom
      real(wp), intent(out) :: prob
      integer, intent(out) :: status

      call betai(0.5_wp * freedom, 0.5_wp, freedom / (freedom + t * t), prob, status)
   end subroutine student_tail

end module student_tail_module
