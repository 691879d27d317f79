! What ks2d1s asks of a model, and ksone of a distribution. Objects, not bare procedures, so
! that each can carry its own state without a global variable.
module model_module
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: distribution, quadrant_model

   type, abstract :: quadrant_model
   contains
      procedure(quadrant_shares), deferred :: shares
   end type quadrant_model

   type, abstract :: distribution
   contains
      procedure(cumulative_share), deferred :: shares
   end type distribution

   abstract interface
      subroutine cumulative_share(self, x, share, status)
         import :: distribution, wp
         implicit none (type, external)
         class(distribution), intent(in) :: self
         real(wp), intent(in) :: x
         real(wp), intent(out) :: share
         integer, intent(out) :: status
      end subroutine cumulative_share

      subroutine quadrant_shares(self, x, y, fa, fb, fc, fd, status)
         import :: quadrant_model, wp
         implicit none (type, external)
         class(quadrant_model), intent(in) :: self
         real(wp), intent(in) :: x, y
         real(wp), intent(out) :: fa, fb, fc, fd
         integer, intent(out) :: status
      end subroutine quadrant_shares
   end interface
end module model_module
