// What the names and shapes of a file's arrays say about them.
#pragma once

#include "tdesign/designs/io/meaning/array_set.hpp"
#include "tdesign/designs/io/text/headings.hpp"

namespace tdesign {

struct Item : ArrayEntry {
  explicit Item(const ArrayEntry& entry, std::optional<RotationForm> rotations = {});

  std::size_t size() const { return narrow * wide; }

  std::string scope;  ///< The group or struct that holds it, with the "/" or "." that follows.
  /// Its shorter and its longer side, which are zero if it has more than two.
  std::size_t narrow = 0, wide = 0;
  Heading meaning;
  bool named_points = false, named_column = false, named_weights = false;
  bool is_matrix = false;  ///< Whether it could hold a point, or a rotation, in each row or column.
  bool ignored = false;    ///< Such as the bounds of a grid's cells: read only on request.
};

/// One way to take points from the arrays.
struct Reading {
  std::vector<std::size_t> arrays;     ///< A matrix, or an array for each column.
  bool grid = false;                   ///< Two axes, whose values pair in every way.
  std::optional<std::size_t> weights;  ///< The array of weights, if the user has named one.
};

class Inventory {
 public:
  /// `set` outlives this object.
  Inventory(const ArraySet& set, std::optional<RotationForm> rotations);

  const std::string& file() const { return set_.file; }
  bool of_tables() const { return set_.of_tables; }
  bool of_rotations() const { return of_rotations_; }
  std::size_t size() const { return items_.size(); }
  const Item& operator[](std::size_t k) const { return items_[k]; }
  std::optional<std::size_t> find(const std::string& name) const;

  /// Throws InputError if the array cannot be read.
  Table load(std::size_t k) const;

  /// An array's values, or none if it cannot be read.
  std::vector<double> values(std::size_t k) const;

  /// Why an array of the reading cannot be read, if that is so.
  std::optional<std::string> fault(const Reading& reading) const;

  /// The number of points.
  std::size_t count(const Reading& reading) const;

  /// The reading's name, as --dataset takes it.
  std::string name(const Reading& reading) const;

  /// Names and shapes, for messages.
  std::string listed(const std::vector<Reading>& readings) const;
  std::string all_listed() const;

 private:
  const ArraySet& set_;
  bool of_rotations_;
  std::vector<Item> items_;
};

}  // namespace tdesign
