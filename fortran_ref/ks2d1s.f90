! The two-dimensional K-S test of one sample against a model (section 14.7).
module ks2d1s_module
   use ks2d_tail_module, only: ks2d_tail
   use model_module, only: quadrant_model
   use pearsn_module, only: pearsn
   use quadct_module, only: quadct
   use status_module, only: OK
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: ks2d1s

contains

   subroutine ks2d1s(x, y, model, d1, prob, status)
      real(wp), intent(in) :: x(0:), y(0:)
      class(quadrant_model), intent(in) :: model
      real(wp), intent(out) :: d1, prob
      integer, intent(out) :: status
      real(wp) :: fa, fb, fc, fd, ma, mb, mc, md, r, unused_prob, unused_z
      integer :: n, i

      n = size(x)
      d1 = 0.0_wp
      prob = 0.0_wp
      do i = 0, n - 1
         call model%shares(x(i), y(i), ma, mb, mc, md, status)
         if (status /= OK) then
            return
         end if
         call quadct(x(i), y(i), x, y, fa, fb, fc, fd)
         d1 = max(d1, abs(fa - ma), abs(fb - mb), abs(fc - mc), abs(fd - md))
      end do
      call pearsn(x, y, r, unused_prob, unused_z, status)
      prob = ks2d_tail(d1, sqrt(real(n, wp)), r * r)
   end subroutine ks2d1s

end module ks2d1s_module
