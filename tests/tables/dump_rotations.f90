! Writes each rotation of the module as four doubles: its Euler angles and its weight.
program dump_rotations
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use tdesign_tables, only: tdesign_rotations
  implicit none
  real(dp), allocatable :: angles(:, :), weights(:)
  integer :: degree, stat, k, file

  open (newunit=file, file="rows.bin", access="stream", action="write", status="replace")
  do degree = -1, 200
    call tdesign_rotations(degree, angles, weights, stat)
    if (allocated(angles) .neqv. stat == 0) error stop 2
    if (stat == 0) write (file) (angles(:, k), weights(k), k=1, size(weights))
  end do
  close (file)
end program dump_rotations
