module nr
   interface erfcc
      function erfcc_v(x)
         use nrtype
         real(sp), intent(in) :: x(:)
         real(sp) :: erfcc_v(size(x))
      end function erfcc_v
      function erfcc_s(x)
         use nrtype
         real(sp), intent(in) :: x
         real(sp) :: erfcc_s
      end function erfcc_s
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
