! Part of the bind(c) layer: a model that asks a C function for its shares.
module c_model_module
   use, intrinsic :: iso_c_binding, only: c_f_procpointer, c_funptr, c_int
   use model_module, only: quadrant_model
   use status_module, only: MODEL_FAILED
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: c_model

   type, extends(quadrant_model) :: c_model
      type(c_funptr) :: address
   contains
      procedure :: shares
   end type c_model

   abstract interface
      subroutine c_callback(x, y, outputs, status) bind(c)
         import :: c_int, wp
         implicit none (type, external)
         real(wp), intent(in) :: x, y
         real(wp), intent(inout) :: outputs(4)
         integer(c_int), intent(inout) :: status
      end subroutine c_callback
   end interface

contains

   subroutine shares(self, x, y, fa, fb, fc, fd, status)
      class(c_model), intent(in) :: self
      real(wp), intent(in) :: x, y
      real(wp), intent(out) :: fa, fb, fc, fd
      integer, intent(out) :: status
      procedure(c_callback), pointer :: callback
      real(wp) :: outputs(4)

      ! A callback that is interrupted before it answers has failed.
      status = MODEL_FAILED
      outputs = 0.0_wp
      call c_f_procpointer(self%address, callback)
      call callback(x, y, outputs, status)
      fa = outputs(1)
      fb = outputs(2)
      fc = outputs(3)
      fd = outputs(4)
   end subroutine shares

end module c_model_module
