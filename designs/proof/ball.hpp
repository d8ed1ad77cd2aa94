// Real numbers enclosed by Arb's balls. Each operation encloses its exact result.
#pragma once

#include <algorithm>
#include <string>

#include "tdesign/harmonics/vec3.hpp"
#include "tdesign/lib/machine/strict_arithmetic.hpp"

// FLINT 3 includes Arb.
#if __has_include(<flint/arb.h>)
#include <flint/acb.h>
#include <flint/arb_mat.h>
#include <flint/arb_poly.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz.h>
#else
#include <acb.h>
#include <arb_mat.h>
#include <arb_poly.h>
#include <flint/fmpq_poly.h>
#endif

namespace tdesign {

/// FLINT keeps caches for each thread, and would lose them when it ends. This has them freed then.
void free_caches_with_thread();

/// Owns an object of FLINT's.
template <class Struct, void (*clear)(Struct*)>
class Owned {
 public:
  template <class Init, class... Sizes>
  explicit Owned(Init init, Sizes... sizes) {
    free_caches_with_thread();
    init(&value_, sizes...);
  }
  ~Owned() { clear(&value_); }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;

  Struct* get() { return &value_; }
  const Struct* get() const { return &value_; }

 private:
  Struct value_;
};

/// A result has the working precision of its more precise operand.
class Ball {
 public:
  /// A ball that holds exactly this number.
  Ball(double number = 0, slong bits = 64) : bits_(bits) {
    free_caches_with_thread();
    arb_init(&value_);
    arb_set_d(&value_, number);
  }
  Ball(const Ball& other) : Ball(0, other.bits_) { arb_set(&value_, &other.value_); }
  Ball(Ball&& other) noexcept : Ball(0, other.bits_) { arb_swap(&value_, &other.value_); }
  Ball& operator=(Ball other) noexcept {
    arb_swap(&value_, &other.value_);
    bits_ = other.bits_;
    return *this;
  }
  ~Ball() { arb_clear(&value_); }

  static Ball of(arb_srcptr value, slong bits);
  static Ball pi(slong bits);

  arb_ptr get() { return &value_; }
  arb_srcptr get() const { return &value_; }
  slong bits() const { return bits_; }

  /// Bounds, which are infinite if the ball is.
  double upper() const;
  double lower() const { return -(-*this).upper(); }

  /// The exact number at the centre, and the double nearest to it.
  Ball midpoint() const;
  double nearest() const { return arf_get_d(arb_midref(&value_), ARF_RND_NEAR); }

  /// The midpoint, rounded to this many decimal places.
  std::string decimal(int places) const;

  friend Ball operator+(const Ball& a, const Ball& b) { return apply(arb_add, a, b); }
  friend Ball operator-(const Ball& a, const Ball& b) { return apply(arb_sub, a, b); }
  friend Ball operator*(const Ball& a, const Ball& b) { return apply(arb_mul, a, b); }
  friend Ball operator/(const Ball& a, const Ball& b) { return apply(arb_div, a, b); }
  Ball operator-() const { return 0 - *this; }
  Ball& operator+=(const Ball& other) { return *this = *this + other; }

  /// Whether it holds for all numbers in the two balls.
  friend bool certainly_less(const Ball& a, const Ball& b) { return arb_lt(a.get(), b.get()) != 0; }

  friend Ball max(const Ball& a, const Ball& b) { return apply(arb_max, a, b); }
  friend Ball atan2(const Ball& y, const Ball& x) { return apply(arb_atan2, y, x); }
  friend Ball abs(Ball a) {
    arb_abs(a.get(), a.get());
    return a;
  }

  /// The square root of a number that is known not to be negative.
  friend Ball sqrt(const Ball& a) { return apply(arb_sqrtpos, a); }
  friend Ball cos(const Ball& a) { return apply(arb_cos, a); }
  friend Ball cos_pi(const Ball& a) { return apply(arb_cos_pi, a); }
  friend Ball sinc(const Ball& a) { return apply(arb_sinc, a); }

 private:
  template <class Function, class... Operands>
  static Ball apply(Function function, const Operands&... operands) {
    Ball result(0, std::max({operands.bits_...}));
    function(result.get(), operands.get()..., result.bits_);
    return result;
  }

  arb_struct value_;
  slong bits_;
};

struct BallVector {
  Ball x, y, z;

  static BallVector exactly(Vec3 p, slong bits) { return {{p.x, bits}, {p.y, bits}, {p.z, bits}}; }
  BallVector midpoint() const { return {x.midpoint(), y.midpoint(), z.midpoint()}; }
  Vec3 nearest() const { return {x.nearest(), y.nearest(), z.nearest()}; }
};

BallVector operator+(const BallVector& a, const BallVector& b);
BallVector operator-(const BallVector& a, const BallVector& b);
BallVector operator*(const Ball& s, const BallVector& a);
Ball dot(const BallVector& a, const BallVector& b);
BallVector cross(const BallVector& a, const BallVector& b);
Ball norm(const BallVector& a);
BallVector normalised(const BallVector& a);

/// The angle between two unit vectors.
Ball angle(const BallVector& a, const BallVector& b);

/// An orthogonal matrix, by rows.
struct BallIsometry {
  BallVector x, y, z;

  BallVector operator()(const BallVector& p) const { return {dot(x, p), dot(y, p), dot(z, p)}; }
};

/// A matrix of zeros, whose rows are contiguous.
class BallMatrix {
 public:
  BallMatrix(slong rows, slong columns) : matrix_(arb_mat_init, rows, columns) {}

  arb_mat_struct* get() { return matrix_.get(); }
  arb_ptr at(slong i, slong j) { return arb_mat_entry(matrix_.get(), i, j); }

 private:
  Owned<arb_mat_struct, arb_mat_clear> matrix_;
};

}  // namespace tdesign
