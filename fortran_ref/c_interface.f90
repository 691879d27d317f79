! The bind(c) layer. Every entry takes the routine's arguments, then the lengths of its
! samples, then an array for its scalar outputs and, if it can pause or fail, a status.
module c_interface
   use, intrinsic :: iso_c_binding, only: c_char, c_funptr, c_int
   use, intrinsic :: iso_fortran_env, only: compiler_version
   use betacf_module, only: betacf
   use betai_module, only: betai
   use c_model_module, only: c_cdf, c_model
   use cntab1_module, only: cntab1
   use cntab2_module, only: cntab2
   use crank_module, only: crank
   use erfcc_module, only: erfcc
   use gammln_module, only: gammln
   use gammq_module, only: gammq
   use kendl1_module, only: kendl1
   use kendl2_module, only: kendl2
   use ks2d1s_module, only: ks2d1s
   use ks2d2s_module, only: ks2d2s
   use ksone_module, only: ksone
   use kstwo_module, only: kstwo
   use pearsn_module, only: pearsn
   use probks_module, only: probks
   use quadct_module, only: quadct
   use quadvl_module, only: quadvl
   use sort2_module, only: sort2
   use spear_module, only: spear
   use stable_sort2_module, only: stable_sort2
   use working_precision, only: wp
   implicit none (type, external)
   private
   public :: c_betacf, c_betai, c_cntab1, c_cntab2, c_crank, c_erfcc, c_gammln, c_gammq
   public :: c_kendl1, c_kendl2, c_ks2d1s, c_ks2d2s, c_ksone, c_kstwo, c_pearsn, c_probks
   public :: c_quadct, c_quadvl, c_sort2, c_spear, c_stable_sort2, c_compiler

contains

   ! The compiler's name and version, padded with spaces or cut to n characters.
   subroutine c_compiler(name, n) bind(c, name="nr_compiler")
      integer(c_int), intent(in) :: n
      character(kind=c_char, len=1), intent(out) :: name(n)
      character(len=*), parameter :: VERSION = compiler_version()
      integer :: i

      name = " "
      do i = 1, min(n, len(VERSION))
         name(i) = VERSION(i:i)
      end do
   end subroutine c_compiler

   subroutine c_erfcc(x, outputs) bind(c, name="nr_erfcc")
      real(wp), intent(in) :: x
      real(wp), intent(out) :: outputs(1)

      outputs(1) = erfcc(x)
   end subroutine c_erfcc

   subroutine c_gammln(x, outputs) bind(c, name="nr_gammln")
      real(wp), intent(in) :: x
      real(wp), intent(out) :: outputs(1)

      outputs(1) = gammln(x)
   end subroutine c_gammln

   subroutine c_probks(lam, outputs) bind(c, name="nr_probks")
      real(wp), intent(in) :: lam
      real(wp), intent(out) :: outputs(1)

      outputs(1) = probks(lam)
   end subroutine c_probks

   subroutine c_betacf(a, b, x, outputs, status) bind(c, name="nr_betacf")
      real(wp), intent(in) :: a, b, x
      real(wp), intent(out) :: outputs(1)
      integer(c_int), intent(out) :: status

      call betacf(a, b, x, outputs(1), status)
   end subroutine c_betacf

   subroutine c_betai(a, b, x, outputs, status) bind(c, name="nr_betai")
      real(wp), intent(in) :: a, b, x
      real(wp), intent(out) :: outputs(1)
      integer(c_int), intent(out) :: status

      call betai(a, b, x, outputs(1), status)
   end subroutine c_betai

   subroutine c_gammq(a, x, outputs, status) bind(c, name="nr_gammq")
      real(wp), intent(in) :: a, x
      real(wp), intent(out) :: outputs(1)
      integer(c_int), intent(out) :: status

      call gammq(a, x, outputs(1), status)
   end subroutine c_gammq

   subroutine c_sort2(a, b, n) bind(c, name="nr_sort2")
      integer(c_int), intent(in) :: n
      real(wp), intent(inout) :: a(n), b(n)

      call sort2(a, b)
   end subroutine c_sort2

   subroutine c_stable_sort2(a, b, n) bind(c, name="nr_stable_sort2")
      integer(c_int), intent(in) :: n
      real(wp), intent(inout) :: a(n), b(n)

      call stable_sort2(a, b)
   end subroutine c_stable_sort2

   subroutine c_crank(w, n, outputs) bind(c, name="nr_crank")
      integer(c_int), intent(in) :: n
      real(wp), intent(inout) :: w(n)
      real(wp), intent(out) :: outputs(1)

      call crank(w, outputs(1))
   end subroutine c_crank

   subroutine c_pearsn(x, y, n, outputs, status) bind(c, name="nr_pearsn")
      integer(c_int), intent(in) :: n
      real(wp), intent(in) :: x(n), y(n)
      real(wp), intent(out) :: outputs(3)
      integer(c_int), intent(out) :: status

      call pearsn(x, y, outputs(1), outputs(2), outputs(3), status)
   end subroutine c_pearsn

   subroutine c_spear(x, y, n, outputs, status) bind(c, name="nr_spear")
      integer(c_int), intent(in) :: n
      real(wp), intent(in) :: x(n), y(n)
      real(wp), intent(out) :: outputs(5)
      integer(c_int), intent(out) :: status

      call spear(x, y, outputs(1), outputs(2), outputs(3), outputs(4), outputs(5), status)
   end subroutine c_spear

   subroutine c_kendl1(x, y, n, outputs) bind(c, name="nr_kendl1")
      integer(c_int), intent(in) :: n
      real(wp), intent(in) :: x(n), y(n)
      real(wp), intent(out) :: outputs(3)

      call kendl1(x, y, outputs(1), outputs(2), outputs(3))
   end subroutine c_kendl1

   subroutine c_kendl2(cells, columns, n, outputs) bind(c, name="nr_kendl2")
      integer(c_int), intent(in) :: columns, n
      real(wp), intent(in) :: cells(n)
      real(wp), intent(out) :: outputs(3)

      call kendl2(cells, columns, outputs(1), outputs(2), outputs(3))
   end subroutine c_kendl2

   subroutine c_cntab1(cells, columns, n, outputs, status) bind(c, name="nr_cntab1")
      integer(c_int), intent(in) :: columns, n
      real(wp), intent(in) :: cells(n)
      real(wp), intent(out) :: outputs(5)
      integer(c_int), intent(out) :: status

      call cntab1(cells, columns, outputs(1), outputs(2), outputs(3), outputs(4), outputs(5), &
                  status)
   end subroutine c_cntab1

   subroutine c_cntab2(cells, columns, n, outputs) bind(c, name="nr_cntab2")
      integer(c_int), intent(in) :: columns, n
      real(wp), intent(in) :: cells(n)
      real(wp), intent(out) :: outputs(8)

      call cntab2(cells, columns, outputs(1), outputs(2), outputs(3), outputs(4), outputs(5), &
                  outputs(6), outputs(7), outputs(8))
   end subroutine c_cntab2

   subroutine c_ksone(x, callback, n, outputs, status) bind(c, name="nr_ksone")
      integer(c_int), intent(in) :: n
      real(wp), intent(inout) :: x(n)
      type(c_funptr), value :: callback
      real(wp), intent(out) :: outputs(2)
      integer(c_int), intent(out) :: status

      call ksone(x, c_cdf(callback), outputs(1), outputs(2), status)
   end subroutine c_ksone

   subroutine c_kstwo(x, y, n1, n2, outputs) bind(c, name="nr_kstwo")
      integer(c_int), intent(in) :: n1, n2
      real(wp), intent(inout) :: x(n1), y(n2)
      real(wp), intent(out) :: outputs(2)

      call kstwo(x, y, outputs(1), outputs(2))
   end subroutine c_kstwo

   subroutine c_quadct(x, y, xx, yy, n, outputs) bind(c, name="nr_quadct")
      integer(c_int), intent(in) :: n
      real(wp), intent(in) :: x, y
      real(wp), intent(in) :: xx(n), yy(n)
      real(wp), intent(out) :: outputs(4)

      call quadct(x, y, xx, yy, outputs(1), outputs(2), outputs(3), outputs(4))
   end subroutine c_quadct

   subroutine c_quadvl(x, y, outputs) bind(c, name="nr_quadvl")
      real(wp), intent(in) :: x, y
      real(wp), intent(out) :: outputs(4)

      call quadvl(x, y, outputs(1), outputs(2), outputs(3), outputs(4))
   end subroutine c_quadvl

   subroutine c_ks2d1s(x, y, callback, n, outputs, status) bind(c, name="nr_ks2d1s")
      integer(c_int), intent(in) :: n
      real(wp), intent(in) :: x(n), y(n)
      type(c_funptr), value :: callback
      real(wp), intent(out) :: outputs(2)
      integer(c_int), intent(out) :: status

      call ks2d1s(x, y, c_model(callback), outputs(1), outputs(2), status)
   end subroutine c_ks2d1s

   subroutine c_ks2d2s(x1, y1, x2, y2, n1, n2, outputs, status) bind(c, name="nr_ks2d2s")
      integer(c_int), intent(in) :: n1, n2
      real(wp), intent(in) :: x1(n1), y1(n1), x2(n2), y2(n2)
      real(wp), intent(out) :: outputs(2)
      integer(c_int), intent(out) :: status

      call ks2d2s(x1, y1, x2, y2, outputs(1), outputs(2), status)
   end subroutine c_ks2d2s

end module c_interface
