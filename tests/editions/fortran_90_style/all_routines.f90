! Our reference behind the Fortran 90 edition's interfaces. It sorts before the modules it uses.

subroutine pearsn(x, y, r, prob, z)
   use nrtype; use nrutil, only: nrerror
   use pearsn_module, only: kernel => pearsn
   real(sp), dimension(:), intent(in) :: x, y
   real(sp), intent(out) :: r, prob, z
   if (size(x) /= size(y)) call nrerror('unequal lengths')
   call kernel(x, y, r, prob, z, istatus)
end subroutine pearsn

subroutine spear(x, y, d, zd, &
   ! A comment may stand between continuations.
   & probd, rs, probrs)
   use spear_module, only: kernel => spear
   real, intent(in) :: x(:), y(:)
   call kernel(x, y, d, zd, probd, rs, probrs, istatus)
contains
   subroutine crank(w, s)
      real :: w(:)
   end subroutine crank
end subroutine spear

subroutine sort2(a, b)
   use sort2_module, only: kernel => sort2
   real, intent(inout) :: a(:), b(:)
   call kernel(a, b)
end

subroutine kendl1(x, y, tau, z, prob, verbose)
   use kendl1_module, only: kernel => kendl1
   real :: x(:), y(:)
   logical, optional :: verbose
   if (present(verbose)) stop 'verbose'
   call kernel(x, y, tau, z, prob)
end

subroutine kendl2(table, tau, z, prob)
   use kendl2_module, only: kernel => kendl2
   real :: table(:, :)
   call kernel([transpose(table)], size(table, 2), tau, z, prob)
end

subroutine cntab1(table, chisq, df, prob, cramrv, ccc)
   use cntab1_module, only: kernel => cntab1
   use nrutil
   integer(i4b) :: table(:, :)
   call kernel(row_by_row(table), size(table, 2), chisq, df, prob, cramrv, ccc, istatus)
end

! In this edition the cdf takes all the points at once.
subroutine ksone(x, cdf, d, prob)
   use ks_tail_module, only: ks_tail
   real :: x(:), due(size(x))
   interface
      function cdf(x)
         real, intent(in) :: x(:)
         real :: cdf(size(x))
      end function cdf
   end interface
   n = size(x)
   due = cdf(x)
   d = maxval([(abs([count(x < x(i)), count(x <= x(i))] / real(n) - due(i)), i=1, n)])
   prob = ks_tail(d, sqrt(real(n)))
end

subroutine quadct(x, y, xs, ys, a, b, c, d)
   use quadct_module, only: kernel => quadct
   real, intent(in) :: x, y, xs(:), ys(:)
   call kernel(x, y, xs, ys, a, b, c, d)
end

subroutine ks2d1s(x, y, quadvl, d1, prob)
   use ks2d_tail_module, only: ks2d_tail
   use nr, only: pearsn, quadct
   real :: x(:), y(:), seen(4), due(4)
   interface
      subroutine quadvl(x, y, a, b, c, d)
         real, intent(in) :: x, y
         real, intent(out) :: a, b, c, d
      end subroutine quadvl
   end interface
   d1 = 0
   do i = 1, size(x)
      call quadct(x(i), y(i), x, y, seen(1), seen(2), seen(3), seen(4))
      call quadvl(x(i), y(i), due(1), due(2), due(3), due(4))
      d1 = max(d1, maxval(abs(seen - due)))
   end do
   call pearsn(x, y, r, prob, z)
   prob = ks2d_tail(d1, sqrt(real(size(x))), r * r)
end

function betai_s(a, b, x)
   use betai_module, only: kernel => betai
   call kernel(a, b, x, betai_s, istatus)
end

function betai_v(a, b, x)
   real :: a(:), b(:), x(:), betai_v(size(x))
   betai_v = 0
end
