module nr
   interface betai
      function betai_v(a, b, x)
         real :: a(:), b(:), x(:), betai_v(size(x))
      end function betai_v
      function betai_s(a, b, x)
      end function betai_s
   end interface
   interface
      subroutine pearsn(x, y, r, prob, z)
         use nrtype
         real(sp), intent(in) :: x(:), y(:)
         real(sp), intent(out) :: r, prob, z
      end subroutine pearsn
   end interface
   interface
      subroutine quadct(x, y, xs, ys, a, b, c, d)
         use nrtype
         real(sp), intent(in) :: x, y, xs(:), ys(:)
         real(sp), intent(out) :: a, b, c, d
      end subroutine quadct
   end interface
end module nr
