! Our reference behind the book's argument lists, as a subject that ought to be faithful.

subroutine pearsn(x, y, n, r, prob, z)
   use pearsn_module, only: kernel => pearsn
   use working_precision, only: wp
   real(wp) :: x(n), y(n), r, prob, z
   call kernel(x, y, r, prob, z, istatus)
   if (istatus /= 0) pause 'not converged'
end

subroutine spear(x, y, n, work1, work2, d, zd, probd, rs, probrs)
   use spear_module, only: kernel => spear
   use working_precision, only: wp
   real(wp) :: x(n), y(n), work1(n), work2(n), d, zd, probd, rs, probrs
   work1 = x
   work2 = y
   call kernel(work1, work2, d, zd, probd, rs, probrs, istatus)
end

subroutine crank(n, w, s)
   use crank_module, only: kernel => crank
   use working_precision, only: wp
   real(wp) :: w(n), s
   call kernel(w, s)
end

subroutine sort2(n, a, b)
   use sort2_module, only: kernel => sort2
   use working_precision, only: wp
   real(wp) :: a(n), b(n)
   call kernel(a, b)
end

subroutine kendl1(x, y, n, tau, z, prob)
   use kendl1_module, only: kernel => kendl1
   use working_precision, only: wp
   real(wp) :: x(n), y(n), tau, z, prob
   call kernel(x, y, tau, z, prob)
end

subroutine kendl2(table, nrows, ncolumns, nleading, nsecond, tau, z, prob)
   use kendl2_module, only: kernel => kendl2
   use working_precision, only: wp
   real(wp) :: table(nleading, nsecond), tau, z, prob
   call kernel([(table(i, :ncolumns), i=1, nrows)], ncolumns, tau, z, prob)
end

subroutine quadct(x, y, xx, yy, n, fa, fb, fc, fd)
   use quadct_module, only: kernel => quadct
   use working_precision, only: wp
   real(wp) :: x, y, xx(n), yy(n), fa, fb, fc, fd
   call kernel(x, y, xx, yy, fa, fb, fc, fd)
end

subroutine quadvl(x, y, fa, fb, fc, fd)
   use quadvl_module, only: kernel => quadvl
   use working_precision, only: wp
   real(wp) :: x, y, fa, fb, fc, fd
   call kernel(x, y, fa, fb, fc, fd)
end

subroutine ks2d1s(x, y, n, model, d1, prob)
   use ks2d_tail_module, only: ks2d_tail
   use working_precision, only: wp
   real(wp) :: x(n), y(n), d1, prob, seen(4), due(4), r, z
   external :: model
   d1 = 0
   do i = 1, n
      call quadct(x(i), y(i), x, y, n, seen(1), seen(2), seen(3), seen(4))
      call model(x(i), y(i), due(1), due(2), due(3), due(4))
      d1 = max(d1, maxval(abs(seen - due)))
   end do
   call pearsn(x, y, n, r, prob, z)
   prob = ks2d_tail(d1, sqrt(real(n, wp)), r * r)
end

subroutine ks2d2s(x1, y1, n1, x2, y2, n2, d, prob)
   use ks2d2s_module, only: kernel => ks2d2s
   use working_precision, only: wp
   real(wp) :: x1(n1), y1(n1), x2(n2), y2(n2), d, prob
   call kernel(x1, y1, x2, y2, d, prob, istatus)
end

function betai(a, b, x)
   use betai_module, only: kernel => betai
   use working_precision, only: wp
   real(wp) :: a, b, x, betai
   call kernel(a, b, x, betai, istatus)
   if (istatus /= 0) pause 'not converged'
end

function probks(x)
   use probks_module, only: kernel => probks
   use working_precision, only: wp
   real(wp) :: x, probks
   probks = kernel(x)
end
