// The smallest design, and the smallest weighted rule, that tdesign has found for each degree. The
// data is compiled in.
#pragma once

#include "tdesign/designs/rotations.hpp"

namespace tdesign {

struct CatalogueEntry {
  int degree = 0;
  std::size_t points = 0;
  Symmetry symmetry = Symmetry::none;
  double mesh_ratio = 0;
  std::string command;  ///< The command that found it.
  bool proved = false;  ///< Whether this build's prove() has succeeded on exactly this entry.
  std::string digest;   ///< A hash of the entry's text, which ties the proof to it.
};

/// The design of this degree, freshly verified. Throws InputError for a degree that has no entry.
Design catalogue_design(int degree, SigmaMode sigma = SigmaMode::automatic);

struct Catalogued {
  Design design;
  CatalogueEntry entry;
};

/// These list a catalogue, and take one entry from it. A `symmetry` of th or oh chooses the
/// catalogue of rules with that group, where an even degree gets the entry of the next odd one.
/// They throw InputError for a catalogue or a degree that does not exist.
std::vector<CatalogueEntry> catalogue_entries(bool weighted, std::optional<Symmetry> symmetry);
Catalogued take_from_catalogue(int degree, bool weighted, std::optional<Symmetry> symmetry,
                               SigmaMode sigma = SigmaMode::automatic);

/// The entry's residual in the degree after its own. Of two sets of one size, the one
/// with the lower figure has the smaller error on a function that is not quite of their degree.
double next_residual(int degree, bool weighted, std::optional<Symmetry> symmetry);

/// What a report adds for an entry: its symmetry, command and mark of proof.
Fields entry_fields(const CatalogueEntry& entry);

struct RotationSet {
  std::vector<Isometry> rotations;
  std::vector<double> weights;  ///< They add up to 1.
  std::string origin;           ///< How it is made, in words.
};

/// The smallest set that tdesign has for averages over orientations, up to degree 131 with weights
/// and 100 without. It is exact for the functions with f(R g) = f(R) for the rotations g of
/// `particle`. Throws InputError for any other degree.
RotationSet catalogue_rotations(int degree, bool weighted, Symmetry particle = Symmetry::none);

/// The size of that set, without making it.
std::size_t count_rotations(int degree, bool weighted, Symmetry particle = Symmetry::none);

}  // namespace tdesign
