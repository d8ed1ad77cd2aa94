#include "tdesign/harmonics/fast/fft.hpp"
#include "tdesign/lib/machine/instruction_set.hpp"

namespace tdesign {

template <class Real>
FftMakers<Real> fft_makers() {
  return for_this_processor<FftMakers<Real>, 3>();
}

template FftMakers<float> fft_makers();
template FftMakers<double> fft_makers();

int quick_fft_length(int least, int multiple) {
  for (int length = (least + multiple - 1) / multiple * multiple;; length += multiple) {
    int odd = length;
    while (odd % 2 == 0) odd /= 2;
    for (const int quick : {1, 3, 5, 7, 9, 15, 25, 35, 45, 75, 125}) {
      if (odd == quick) return length;
    }
  }
}

}  // namespace tdesign
