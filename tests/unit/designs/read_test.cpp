#include "catch.hpp"
#include "designs/parsing.hpp"
#include "seeded.hpp"
#include "tdesign/designs/io/formats/npy_array.hpp"
#include "tdesign/designs/tdesign.hpp"
#include "tdesign/lib/machine/threads.hpp"

using namespace tdesign;
using namespace tdesign::parsing;
using namespace std::string_literals;

TEST_CASE("the ways of writing x y z all give the same points", "[designs]") {
  const std::string rows = "0.6 0 0.8\n0 -1 0\n-0.28 0.96 0\n0.48 0.6 -0.64\n";
  for (
      const std::string& text :
      {rows, "\xef\xbb\xbf" + rows,
       "Gr\xe4"
       "f's design, t = 1\n4\n\n" +
           rows,
       "4 3\n" + rows, "# note\n% note\n" + rows + "\n# end\n",
       ".6\t0\t+.8 # first\r0 -1. 0\r-2.8D-01 9.6d-1 0e+000\r.48 .6 -.64"s,
       "\"X\",\"Y\",\"Z\"\r\n\"0,6\",0,0.8,\r\n,,\r\n0, -1, 0\r\n-0.28,0.96,0\r\n0.48,0.6,-0.64\r\n"s,
       "sep=;\nx;y;z\n0,6;0;0,8\n0;-1;0\n-0,28;0,96;0\n0,48;0,6;\xe2\x88\x92"
       "0,64\n"s,
       "0,6\t0\t0,8\n0\t-1\t0\n-0,28\t0,96\t0\n0,48\t0,6\t-0,64\n"s,
       "name,z,x,y,note\nL,0.8,0.6,0,front\nR,0,0,-1,\nC,0,-0.28,0.96,\nS,-0.64,0.48,0.6,low\n"s,
       "# z x y\n0.8 0.6 0\n0 0 -1\n0 -0.28 0.96\n-0.64 0.48 0.6\n"s,
       "0.6\n0\n0.8\n0\n-1\n0\n-0.28\n0.96\n0\n0.48\n0.6\n-0.64\n"s,
       "0.6 0 -0.28 0.48\n0 -1 0.96 0.6\n0.8 0 0 -0.64\n"s,
       "1 0.6 0 0.8\n2 0 -1 0\n3 -0.28 0.96 0\n4 0.48 0.6 -0.64\n"s,
       "0.6 0 0.8 .25\n0 -1 0 .25\n-0.28 0.96 0 .25\n0.48 0.6 -0.64 .25\n"s,
       "[[0.6, 0, 0.8], [0, -1, 0], [-0.28, 0.96, 0], [0.48, 0.6, -0.64]]"s}) {
    CAPTURE(text);
    const PointSet set = parsed(text);
    CHECK(set.points == sample);
    CHECK(set.warnings.empty());
  }
}

TEST_CASE("angles are read by the header, by range or as given", "[designs]") {
  const Points expected{{1, 0, 0}, {0, 1, 0}, {0, 0, -1}, {0, -1, 0}};
  for (const auto& [text, reading] :
       {std::pair{"Elevation (\xb0);Azimuth (\xb0)\n0;0\n0;90\n-90;0\n0;-90\n",
                  "elevation-azimuth-deg, by the header, the unit by range"},
        {"theta [deg] phi [deg] r\n90 0 1\n90 90 1\n180 0 1\n90 270 1\n",
         "theta-phi-deg, by the header"},
        {"# Speaker azimuth and elevation in degrees\n0 0\n90 0\n0 -90\n-90 0\n",
         "azimuth-elevation-deg, by the header"},
        {"0 0\n90 0\n0 -90\n270 0\n", "azimuth-elevation-deg, by range"},
        {"0 0 1\n90 0 1\n0 -90 1\n270 0 1\n", "azimuth-elevation-deg, by range"},
        {"0 1.5707963268\n1.5707963268 1.5707963268\n0 3.1415926536\n4.7123889804 1.5707963268\n",
         "phi-theta-rad, by range"}}) {
    CAPTURE(text);
    CHECK(parsed(text).reading == reading);
    CHECK(distance(parsed(text), expected) < 1e-10);
  }
  CHECK(parsed("0 0\n90 0\n0 -90\n-90 0\n", "azimuth-elevation").points == expected);
}

TEST_CASE("an ambiguous file is never guessed", "[designs]") {
  for (const char* text :
       {"0 10\n120 30\n240 60\n", "0.1 0.5\n1.2 2.5\n3.0 1.0\n2.0 2.0\n",
        "90 0 1\n-90 0 1\n0 90 1\n0 -90 1\n", "theta,phi\n5.5,1\n0.3,2\n", "x,y\n1,0\n0,1\n"}) {
    CHECK_THROWS_WITH(parsed(text), mentions("columns"));
  }
}

TEST_CASE("other radii draw a warning", "[designs]") {
  const PointSet scaled = parsed("1.2 0 1.6\n0 -2 0\n-0.56 1.92 0\n0.96 1.2 -1.28\n");
  CHECK(distance(scaled, sample) < 1e-15);
  CHECK_THAT(scaled.warnings.at(0), mentions("radius 2"));
  CHECK(read_from_memory("0 0 -5\n3 0 0\n0 -1 0\n0 7 0\n", "f", {.normalise = true}).points[1] ==
        Vec3{1, 0, 0});
}

TEST_CASE("a bad row is an error with its line", "[designs]") {
  const std::string good = "0.600000 0.000000 0.800000\n";
  for (const std::string row :
       {"0.6 0", "0.6 0 0.8 1", "0.6 zero 0.8", "0.6 nan 0.8", "0.6 1e999 0.8", "0 0 0",
        "0.7 0 0.8", "#N/A #N/A #N/A", "0.6x 0 0.8"}) {
    CAPTURE(row);
    CHECK_THROWS_WITH(parsed(std::string(good).append(good).append(row).append("\n").append(good)),
                      mentions("line 3"));
    CHECK_THROWS_WITH(parsed(std::string(row).append("\n").append(good).append(good).append(good)),
                      mentions("line 1"));
  }
  CHECK_THROWS_WITH(parsed("x,y,z\n1,0,0\n0,,1\n"), mentions("line 3: a value is missing"));
  CHECK_THROWS_WITH(parsed("x,y,z\n6,1,\n0,3,\n"), mentions("the rows have 2 values"));
  CHECK_THROWS_WITH(parsed(std::string("5\n").append(good).append(good)), mentions("truncated"));
  CHECK_THROWS_WITH(parsed("1\n0\n0\n0\n1\n"), mentions("incomplete"));
  CHECK_THROWS_WITH(parsed("# nothing\n"), mentions("no rows"));
}

TEST_CASE("a long text keeps its order and its line numbers on any number of threads",
          "[designs]") {
  std::string text = "x y z\n";
  for (int block = 0; block < 40'000; ++block) {
    text +=
        "0.60000000000000000 0 0.8\r\n\n0 -1 0 # note\n-0.28 0.96000000000000000 0\n0.48 0.6 "
        "-0.64\n";
  }
  for (const int threads : {1, 3}) {
    const ScopedThreads scope(threads);
    const Points points = parsed(text).points;
    REQUIRE(points.size() == 160'000);
    CHECK(std::equal(points.begin() + 4, points.end(), points.begin()));
    CHECK_THROWS_WITH(parsed(text + "0 0 2"), mentions("line 200002"));
    CHECK_THROWS_WITH(parsed(text + "0 0 two\n"), mentions("line 200002"));
  }
}

TEST_CASE("an IEM layout leaves out its imaginary loudspeakers", "[designs]") {
  const PointSet set = parsed(R"({"LoudspeakerLayout": {"Loudspeakers": [
      {"Azimuth": 90, "Elevation": 0, "Radius": 1, "IsImaginary": false},
      {"Azimuth": 0, "Elevation": -90, "Radius": 3, "IsImaginary": true},
      {"Azimuth": 0, "Elevation": 90}]}})");
  CHECK(set.points == Points{{0, 1, 0}, {0, 0, 1}});
  CHECK_THROWS_WITH(parsed(R"({"Loudspeakers": [{"Azimuth": 1, "Elevation": 2}, {"Azimuth": 1}]})"),
                    mentions("loudspeaker 2"));
}

TEST_CASE("a .npy header that claims too much is refused", "[designs]") {
  CHECK_THROWS_WITH(parsed(npy_header({std::size_t{1} << 61, 8})), mentions("truncated"));
  CHECK_THROWS_WITH(parsed(npy_header({100'000'000, 3}) + std::string(24, '\0')),
                    mentions("truncated"));
}

TEST_CASE("every format and convention reads back, and leaves no stray file", "[designs]") {
  namespace fs = std::filesystem;
  const fs::path folder =
      fs::temp_directory_path() / ("tdesign-test-" + std::to_string(std::random_device{}()));
  fs::create_directory(folder);
  const Design design = seeded({.degree = 6});
  if (TDESIGN_TEST_CORE_ONLY) {
    CHECK_THROWS_WITH(write(folder / "a.h5", design), mentions("this build has no HDF5"));
    CHECK_THROWS_WITH(parsed("\x89HDF\r\n"), mentions("this build has no HDF5"));
    CHECK_THROWS_WITH(seeded({.degree = 6, .checkpoint = folder / "a.h5"}), mentions("store"));
  }
  for (const char* name :
       {TDESIGN_TEST_CORE_ONLY ? "a.dat" : "a.h5", "a.txt", "a.csv", "a.npy", "a.h"}) {
    write(folder / name, design, {.weights = WeightSum::four_pi});
    CHECK(read(folder / name).points == design.points);
    CHECK_THROWS_WITH(write(folder / name, design), mentions("use force"));
  }
  write(folder / "a.json", design);
  CHECK(distance(read(folder / "a.json"), design.points) < 1e-15);
  for (const char* name : {"a.txt", "a.csv", "a.npy", "a.h"}) {
    for (const char* columns :
         {"phi-theta", "theta-phi-deg", "azimuth-elevation", "elevation-azimuth-rad"}) {
      for (const auto weights : {std::optional<WeightSum>(), std::optional(WeightSum::one)}) {
        CAPTURE(name, columns);
        write(folder / name, design,
              {.columns = ColumnConvention::parse(columns), .weights = weights, .force = true});
        CHECK(distance(read(folder / name), design.points) < 1e-15);
      }
    }
  }
  CHECK(std::distance(fs::directory_iterator(folder), {}) == 6);
  fs::remove_all(folder);
}
