! Part of the bind(c) layer: a model and a distribution that ask a C function for their shares.
module c_model_module
   use, intrinsic :: iso_c_binding, only: c_f_procpointer, c_funptr, c_int
   use model_module, only: distribution, quadrant_model
   use status_module, only: MODEL_FAILED
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: c_cdf, c_model

   type, extends(quadrant_model) :: c_model
      type(c_funptr) :: address
   contains
      procedure :: shares => model_shares
   end type c_model

   type, extends(distribution) :: c_cdf
      type(c_funptr) :: address
   contains
      procedure :: shares => cdf_share
   end type c_cdf

   abstract interface
      subroutine c_callback(point, n, outputs, status) bind(c)
         import :: c_int, wp
         implicit none (type, external)
         integer(c_int), value :: n
         real(wp), intent(in) :: point(n)
         real(wp), intent(inout) :: outputs(4)
         integer(c_int), intent(inout) :: status
      end subroutine c_callback
   end interface

contains

   subroutine ask(address, point, outputs, status)
      type(c_funptr), intent(in) :: address
      real(wp), intent(in) :: point(:)
      real(wp), intent(out) :: outputs(4)
      integer, intent(out) :: status
      procedure(c_callback), pointer :: callback

      ! A callback that is interrupted before it answers has failed.
      status = MODEL_FAILED
      outputs = 0.0_wp
      call c_f_procpointer(address, callback)
      call callback(point, size(point), outputs, status)
   end subroutine ask

   subroutine model_shares(self, x, y, fa, fb, fc, fd, status)
      class(c_model), intent(in) :: self
      real(wp), intent(in) :: x, y
      real(wp), intent(out) :: fa, fb, fc, fd
      integer, intent(out) :: status
      real(wp) :: outputs(4)

      call ask(self%address, [x, y], outputs, status)
      fa = outputs(1)
      fb = outputs(2)
      fc = outputs(3)
      fd = outputs(4)
   end subroutine model_shares

   subroutine cdf_share(self, x, share, status)
      class(c_cdf), intent(in) :: self
      real(wp), intent(in) :: x
      real(wp), intent(out) :: share
      integer, intent(out) :: status
      real(wp) :: outputs(4)

      call ask(self%address, [x], outputs, status)
      share = outputs(1)
   end subroutine cdf_share

end module c_model_module
