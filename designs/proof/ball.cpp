#include "tdesign/designs/proof/ball.hpp"

#include <memory>

namespace tdesign {

void free_caches_with_thread() {
  struct Caches {
    ~Caches() { flint_cleanup(); }
  };
  thread_local const Caches caches;
}

Ball Ball::of(arb_srcptr value, slong bits) {
  Ball ball(0, bits);
  arb_set(ball.get(), value);
  return ball;
}

Ball Ball::pi(slong bits) {
  Ball ball(0, bits);
  arb_const_pi(ball.get(), bits);
  return ball;
}

double Ball::upper() const {
  if (arb_is_finite(&value_) == 0) return HUGE_VAL;
  Ball bound;
  arb_get_ubound_arf(arb_midref(bound.get()), &value_, bits_);
  return arf_get_d(arb_midref(bound.get()), ARF_RND_CEIL);
}

Ball Ball::midpoint() const {
  Ball centre(0, bits_);
  arb_get_mid_arb(centre.get(), &value_);
  return centre;
}

std::string Ball::decimal(int places) const {
  Ball scale(0, bits_);
  arb_ui_pow_ui(scale.get(), 10, places, bits_);
  const Ball scaled = abs(*this) * scale;
  Owned<fmpz, fmpz_clear> whole(fmpz_init);
  arf_get_fmpz(whole.get(), arb_midref(scaled.get()), ARF_RND_NEAR);
  const std::unique_ptr<char, void (*)(void*)> text(fmpz_get_str(nullptr, 10, whole.get()),
                                                    flint_free);
  std::string digits = text.get();
  const bool negative = digits != "0" && nearest() < 0;
  digits.insert(0, std::max(0, places + 1 - static_cast<int>(digits.size())), '0');
  digits.insert(digits.size() - places, ".");
  return negative ? "-" + digits : digits;
}

BallVector operator+(const BallVector& a, const BallVector& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}

BallVector operator-(const BallVector& a, const BallVector& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}

BallVector operator*(const Ball& s, const BallVector& a) { return {s * a.x, s * a.y, s * a.z}; }

Ball dot(const BallVector& a, const BallVector& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

BallVector cross(const BallVector& a, const BallVector& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

Ball norm(const BallVector& a) { return sqrt(dot(a, a)); }

BallVector normalised(const BallVector& a) { return 1 / norm(a) * a; }

Ball angle(const BallVector& a, const BallVector& b) { return 2 * atan2(norm(a - b), norm(a + b)); }

}  // namespace tdesign
