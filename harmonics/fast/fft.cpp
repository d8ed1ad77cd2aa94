#include "tdesign/harmonics/fast/fft.hpp"
#include "tdesign/lib/machine/instruction_set.hpp"

namespace tdesign {

template <class Real>
std::unique_ptr<Fft<Real>> make_fft(int length, FftOf numbers) {
  return for_this_processor<FftMaker<Real>, 3>()(length, numbers);
}

template std::unique_ptr<Fft<float>> make_fft(int, FftOf);
template std::unique_ptr<Fft<double>> make_fft(int, FftOf);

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
