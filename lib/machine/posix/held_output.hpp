#pragma once

namespace tdesign {

/// Keeps standard output in a temporary file until release().
///
/// Open MPI 5 holds back the last part-line of each piece that it reads from a rank, and puts it
/// before whatever it reads next, from either stream. So nothing may go to standard error while
/// standard output is on its way.
class HeldOutput {
 public:
  /// Holds nothing if standard output is a file, or if no temporary file can be made.
  HeldOutput();
  /// Writes what is still held, if it can.
  ~HeldOutput();
  HeldOutput(const HeldOutput&) = delete;
  HeldOutput& operator=(const HeldOutput&) = delete;

  /// Waits until standard error has been read, then writes what was held. Throws std::system_error.
  void release();

 private:
  int original_ = -1;
};

}  // namespace tdesign
