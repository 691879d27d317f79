module nrutil
   use nrtype
contains
   subroutine nrerror(why)
      character(*), intent(in) :: why
      print *, why
      stop 'given up'
   end subroutine nrerror

   function row_by_row(table) result(cells)
      integer(i4b), intent(in) :: table(:, :)
      real(sp) :: cells(size(table))
      cells = [transpose(table)]
   end function row_by_row
end module nrutil
