! Integrates z^4 by a new rule.  gfortran rule.f90 $(pkg-config --libs tdesign)
program rule
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_f_pointer, c_int, c_int64_t, &
                                         c_null_char, c_ptr, c_size_t
  implicit none

  interface
    type(c_ptr) function tdesign_options_new() bind(c)
      import :: c_ptr
      implicit none
    end function tdesign_options_new

    integer(c_int) function tdesign_option_integer(options, name, number) bind(c)
      import :: c_char, c_int, c_int64_t, c_ptr
      implicit none
      type(c_ptr), value :: options
      ! allow(assumed-size)
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: number
    end function tdesign_option_integer

    integer(c_int) function tdesign_generate(degree, options, set) bind(c)
      import :: c_int, c_ptr
      implicit none
      integer(c_int), value :: degree
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: set
    end function tdesign_generate

    integer(c_size_t) function tdesign_size(set) bind(c)
      import :: c_ptr, c_size_t
      implicit none
      type(c_ptr), value :: set
    end function tdesign_size

    type(c_ptr) function tdesign_points(set) bind(c)
      import :: c_ptr
      implicit none
      type(c_ptr), value :: set
    end function tdesign_points

    type(c_ptr) function tdesign_weights(set) bind(c)
      import :: c_ptr
      implicit none
      type(c_ptr), value :: set
    end function tdesign_weights

    subroutine tdesign_free(set) bind(c)
      import :: c_ptr
      implicit none
      type(c_ptr), value :: set
    end subroutine tdesign_free

    subroutine tdesign_options_free(options) bind(c)
      import :: c_ptr
      implicit none
      type(c_ptr), value :: options
    end subroutine tdesign_options_free
  end interface

  type(c_ptr) :: options, set
  real(c_double), pointer :: points(:, :), weights(:)

  options = tdesign_options_new()
  if (tdesign_option_integer(options, "weighted"//c_null_char, 1_c_int64_t) /= 0) error stop 1
  if (tdesign_generate(15_c_int, options, set) /= 0) error stop 2
  call c_f_pointer(tdesign_points(set), points, [3_c_size_t, tdesign_size(set)])
  call c_f_pointer(tdesign_weights(set), weights, [tdesign_size(set)])
  print "(f14.12)", sum(weights*points(3, :)**4)
  call tdesign_free(set)
  call tdesign_options_free(options)
end program rule
