// Zip archives in memory, by libzip.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace tdesign {

/// Every failure throws InputError.
class ZipReader {
 public:
  struct Member {
    std::string name;
    std::size_t size = 0;  ///< Unpacked, as the archive claims.
  };

  /// `bytes` outlive this object.
  ZipReader(std::string_view bytes, const std::string& file);
  ~ZipReader();

  const std::vector<Member>& members() const { return members_; }

  /// Up to `limit` bytes. A whole member is tested against its checksum.
  std::string unpack(std::size_t index, std::size_t limit) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
  std::vector<Member> members_;
};

/// An archive of these names and contents, not compressed. The same input gives the same bytes.
std::string zip_archive(const std::vector<std::pair<std::string, std::string>>& members);

}  // namespace tdesign
