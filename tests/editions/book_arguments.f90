! Our reference behind the book's argument lists, as a subject that ought to be faithful.

subroutine pearsn(x, y, n, r, prob, z)
   use pearsn_module, only: kernel => pearsn
   real :: x(n), y(n), r, prob, z
   call kernel(x, y, r, prob, z, istatus)
   if (istatus /= 0) pause 'not converged'
end

subroutine spear(x, y, n, work1, work2, d, zd, probd, rs, probrs)
   use spear_module, only: kernel => spear
   real :: x(n), y(n), work1(n), work2(n), d, zd, probd, rs, probrs
   work1 = x
   work2 = y
   call kernel(work1, work2, d, zd, probd, rs, probrs, istatus)
end

subroutine crank(n, w, s)
   use crank_module, only: kernel => crank
   real :: w(n), s
   call kernel(w, s)
end

subroutine sort2(n, a, b)
   use sort2_module, only: kernel => sort2
   real :: a(n), b(n)
   call kernel(a, b)
end

subroutine kendl1(x, y, n, tau, z, prob)
   use kendl1_module, only: kernel => kendl1
   real :: x(n), y(n), tau, z, prob
   call kernel(x, y, tau, z, prob)
end

subroutine kendl2(table, nrows, ncolumns, nleading, nsecond, tau, z, prob)
   use kendl2_module, only: kernel => kendl2
   real :: table(nleading, nsecond), tau, z, prob
   call kernel([(table(i, :ncolumns), i=1, nrows)], ncolumns, tau, z, prob)
end

subroutine quadct(x, y, xx, yy, n, fa, fb, fc, fd)
   use quadct_module, only: kernel => quadct
   real :: x, y, xx(n), yy(n), fa, fb, fc, fd
   call kernel(x, y, xx, yy, fa, fb, fc, fd)
end

subroutine quadvl(x, y, fa, fb, fc, fd)
   use quadvl_module, only: kernel => quadvl
   real :: x, y, fa, fb, fc, fd
   call kernel(x, y, fa, fb, fc, fd)
end

subroutine ks2d1s(x, y, n, model, d1, prob)
   use ks2d_tail_module, only: ks2d_tail
   real :: x(n), y(n), d1, prob, seen(4), due(4), r, z
   external :: model
   d1 = 0
   do i = 1, n
      call quadct(x(i), y(i), x, y, n, seen(1), seen(2), seen(3), seen(4))
      call model(x(i), y(i), due(1), due(2), due(3), due(4))
      d1 = max(d1, maxval(abs(seen - due)))
   end do
   call pearsn(x, y, n, r, prob, z)
   prob = ks2d_tail(d1, sqrt(real(n)), r * r)
end

subroutine ks2d2s(x1, y1, n1, x2, y2, n2, d, prob)
   use ks2d2s_module, only: kernel => ks2d2s
   real :: x1(n1), y1(n1), x2(n2), y2(n2), d, prob
   call kernel(x1, y1, x2, y2, d, prob, istatus)
end

function betai(a, b, x)
   use betai_module, only: kernel => betai
   real :: a, b, x, betai
   call kernel(a, b, x, betai, istatus)
   if (istatus /= 0) pause 'not converged'
end

function probks(x)
   use probks_module, only: kernel => probks
   real :: x, probks
   probks = kernel(x)
end

function betacf(a, b, x)
   use betacf_module, only: kernel => betacf
   call kernel(a, b, x, betacf, istatus)
   if (istatus /= 0) pause 'not converged'
end

function gammq(a, x)
   use gammq_module, only: kernel => gammq
   call kernel(a, x, gammq, istatus)
   if (istatus /= 0) pause 'not converged'
end

subroutine cntab1(itable, nrows, ncolumns, chisq, df, prob, cramrv, ccc)
   use cntab1_module, only: kernel => cntab1
   dimension itable(nrows, ncolumns)
   call kernel([real(transpose(itable))], ncolumns, chisq, df, prob, cramrv, ccc, istatus)
end

subroutine cntab2(itable, nrows, ncolumns, h, hx, hy, hygx, hxgy, uygx, uxgy, uxy)
   use cntab2_module, only: kernel => cntab2
   dimension itable(nrows, ncolumns)
   call kernel([real(transpose(itable))], ncolumns, h, hx, hy, hygx, hxgy, uygx, uxgy, uxy)
end

subroutine ksone(x, n, cdf, d, prob)
   use ks_tail_module, only: ks_tail
   use sort_module, only: sort
   dimension x(n)
   external cdf
   call sort(x)
   d = 0
   do i = 1, n
      due = cdf(x(i))
      d = max(d, abs((i - 1) / real(n) - due), abs(i / real(n) - due))
   end do
   prob = ks_tail(d, sqrt(real(n)))
end

subroutine kstwo(x, n, y, m, d, prob)
   use kstwo_module, only: kernel => kstwo
   dimension x(n), y(m)
   call kernel(x, y, d, prob)
end
