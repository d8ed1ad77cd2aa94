! Writes each point of the module as six doubles: its kind, degree, x, y, z and weight.
program dump
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use tdesign_tables, only: tdesign_design, tdesign_rule
  implicit none
  real(dp), allocatable :: points(:, :), weights(:)
  integer :: degree, stat, k, file

  open (newunit=file, file="rows.bin", access="stream", action="write", status="replace")
  do degree = -1, 200
    call tdesign_design(degree, points, stat)
    if (allocated(points) .neqv. stat == 0) error stop 2
    if (stat /= 0) cycle
    write (file) (0.0_dp, real(degree, dp), points(:, k), 0.0_dp, k=1, size(points, 2))
  end do
  do degree = -1, 200
    call tdesign_rule(degree, points, weights, stat)
    if (stat /= 0) cycle
    write (file) (1.0_dp, real(degree, dp), points(:, k), weights(k), k=1, size(weights))
  end do
  close (file)
  ! This one stops the program.
  call tdesign_rule(500, points, weights)
end program dump
