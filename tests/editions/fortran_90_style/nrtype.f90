module nrtype
   integer, parameter :: sp = kind(1.0), i4b = selected_int_kind(9)
end module nrtype
