// Text that other programs write: source code, meshes, labelled rows and tables of other fields.
#include "catch.hpp"
#include "designs/parsing.hpp"

using namespace tdesign;
using namespace tdesign::parsing;

namespace {

/// The sample's rows, each between `before` and `after`.
std::string sample_rows(const std::string& before, const std::string& between,
                        const std::string& after) {
  std::string text;
  for (const Vec3 p : sample) {
    text.append(before).append(std::to_string(p.x)).append(between).append(std::to_string(p.y));
    text.append(between).append(std::to_string(p.z)).append(after);
  }
  return text;
}

const std::string braced_rows = sample_rows("{", ", ", "},\n"),
                  bare_rows = sample_rows("", " ", "\n");

}  // namespace

TEST_CASE("the ways of writing an array in C and C++ all give the same points", "[designs]") {
  for (const std::string& text :
       {"#include <math.h>\n/* a {1, 2}; */ const char* s = \"x = {1};\";\nstatic double p[N][3] "
        "=\n{\n" +
            braced_rows + "};",
        "float p[4][3] = {" + sample_rows("", "f, ", "F, // 1, 2\n") + "};",
        "double p[] = {" + sample_rows("", ",\n", ",") + "};\nint sizes[] = {4, 6};\nenum {a = 1};",
        "namespace n { const std::array<Vec3, 4> p{{" + braced_rows + "}}; }",
        "void f() { std::vector<v::Vec> p = {" + sample_rows("v::Vec(", ",", "),") + "}; }",
        "struct P p[4] = {" + braced_rows + "};\nint faces[2][3] = {{0, 1, 2}, {1, 2, 3}};",
        "T p[12] = {" + sample_rows("T(", "), T(", "),") + "};"}) {
    CAPTURE(text);
    CHECK(parsed(text).points == sample);
    CHECK(parsed(text).warnings.empty());
  }
}

TEST_CASE("of several C arrays none is taken unasked, and each has its own weights", "[designs]") {
  const auto rule = [](const std::string& weights) {
    return "struct r { double points[4][3] = {" + braced_rows + "}; double weights[] = {" +
           weights + "}; };\n";
  };
  const std::string text = rule(".1, .2, .3, .4") + rule(".4, .3, .2, .1");
  CHECK_THROWS_WITH(parsed(text), mentions("points (4 x 3), points#2 (4 x 3)"));
  CHECK(read_from_memory(text, "f", {.dataset = "points"}).weights == std::vector{.1, .2, .3, .4});
  CHECK(read_from_memory(text, "f", {.dataset = "points#2"}).weights ==
        std::vector{.4, .3, .2, .1});
}

TEST_CASE("a C array that cannot be taken at its word is refused", "[designs]") {
  for (const auto& [rest, cause] : {std::pair{"{1.0 / 3, 0, 0}};", "line 5"},
                                    {"{A, 0, 0}};", "'A'"},
                                    {"{sqrt(1), 0, 0}};", "function"},
                                    {"{1, 0}};", "a row has 2"},
                                    {"#if MORE\n{1, 0, 0}\n#endif\n};", "#if"},
                                    {"};", "declared with 15"},
                                    {"{1, 0, 0", "truncated"}}) {
    CHECK_THROWS_WITH(parsed("double p[5][3] = {" + braced_rows + rest), mentions(cause));
  }
}

TEST_CASE("labels before the rows are passed over, and damage is not", "[designs]") {
  for (const std::string& text :
       {"4\n-76.4 3\n" + sample_rows("Ar ", "  ", "\n"),
        "[directions=4]\nNormalisation = none\n" + sample_rows("Vector[7] = ( ", ", ", " )\r\n"),
        "x,y,z\n" + sample_rows("\"Front 1.5\",", ",", ",on\n"),
        "Columns, Name, X, Y, Z, Real\n" + sample_rows("Speaker, S1,", ",", ",T\n"),
        "# directions\n" + sample_rows("point 1: ", "\t", "\n")}) {
    CAPTURE(text);
    CHECK(parsed(text).points == sample);
  }
  const std::string good = sample_rows("H ", " ", "\n");
  for (const std::string row : {"H 0.6 0\n", "H 0.6 zero 0.8\n", "H 0.6x 0 0.8\n", "H\n"})
    CHECK_THROWS_WITH(parsed(std::string(good).append(row).append(good)), mentions("line 5"));
  for (const char* text : {"n,az,el,r\nL,30,,2\nR,-30,,2\n", "n,az,el,r\nL,,5,2\nR,,9,2\n"})
    CHECK_THROWS_WITH(parsed(text), mentions("missing"));
  CHECK_THROWS_WITH(parsed("5\nwater\n" + good), mentions("truncated"));
}

TEST_CASE("units may stand under the header", "[designs]") {
  const PointSet set = parsed("name,az,el\n,degrees,degrees\nL,3,0\nR,-3,1\n");
  CHECK(set.reading == "azimuth-elevation-deg, by the header");
}

TEST_CASE("a mesh gives its vertices, and a short one is refused", "[designs]") {
  const std::string ply =
      "ply\nformat ascii 1.0\ncomment 1 2 3\nelement vertex 4\nproperty float nx\nproperty float "
      "x\n"
      "property float y\nproperty float z\nelement face 1\nproperty list uchar int i\nend_header\n";
  for (const std::string& text :
       {"# mesh\no ball\n" + sample_rows("v ", " ", " 1 0.5 0\nvn 0 0 1\n") + "f 1//1 2//2 3//3\n",
        "OFF\n# note\n4 1 0\n" + bare_rows + "3 0 1 2\n",
        "COFF 4 0 0\n" + sample_rows("", " ", " 255 0 0 255\n"),
        ply + sample_rows("9 ", " ", "\n") + "3 0 1 2\n"}) {
    CAPTURE(text);
    CHECK(parsed(text).points == sample);
  }
  CHECK_THROWS_WITH(parsed("OFF\n5 1 0\n" + bare_rows + "3 0 1 2\n"), mentions("line 7"));
  CHECK_THROWS_WITH(parsed("OFF\n3 0 0\n" + bare_rows), mentions("more lines"));
  CHECK_THROWS_WITH(parsed(ply + "9 0 0 1\n"), mentions("truncated"));
  CHECK_THROWS_WITH(parsed("ply\nformat binary_little_endian 1.0\n"), mentions("binary"));
}

TEST_CASE("Euler angles of which one is constant are directions", "[designs]") {
  const Points expected{{1, 0, 0}, {0, 1, 0}, {0, 0, -1}, {0, -1, 0}};
  for (const char* text :
       {"4\n0 90 0 .1\n90 90 0 .2\n0 180 0 .3\n270 90 0 .4\n",
        "0 90 0 .1\n0 90 90 .2\n0 180 0 .3\n0 90 270 .4\n",
        "# alpha beta gamma w\n0 90 5 .1\n90 90 5 .2\n0 180 5 .3\n270 90 5 .4\n"}) {
    CAPTURE(text);
    CHECK(parsed(text).points == expected);
    CHECK(parsed(text).weights == std::vector{.1, .2, .3, .4});
  }
  CHECK(parsed("1 0 0\n0 1 0\n-1 0 0\n0.6 0.8 0\n").reading == "xyz");
}

TEST_CASE("empty rows are left out on request, with their weights, and counted", "[designs]") {
  for (const std::string& text :
       {"0 0 0\n" + bare_rows + "nan nan nan\n",
        "0 0 0 5\n0 0 0 5\n" + sample_rows("", " ", " .25\n"),
        std::string("0 0.6 0 0 -0.28 0.48\n0 0 0 -1 0.96 0.6\n0 0.8 0 0 0 -0.64\n")}) {
    CAPTURE(text);
    CHECK_THROWS_WITH(parsed(text), mentions("skip_empty"));
    const PointSet set = read_from_memory(text, "f", {.skip_empty = true});
    CHECK(set.points == sample);
    CHECK(set.warnings == std::vector<std::string>{"2 empty rows were left out"});
  }
  CHECK_THROWS_WITH(
      read_from_memory("0 0 0\n" + bare_rows + "0 nan 1\n", "f", {.skip_empty = true}),
      mentions("line 6"));
  CHECK_THROWS_WITH(read_from_memory("0 0 0\n", "f", {.skip_empty = true}), mentions("only empty"));
}

TEST_CASE("axes give their antipodes too, with the same weights", "[designs]") {
  for (const char* text : {"1 0 0 .25\n0 1 0 .75\n", "1 0 0 .125\n0 1 0 .375\n"}) {
    const PointSet set = read_from_memory(text, "f", {.axes = true});
    CHECK(set.points == Points{{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}});
    CHECK(set.weights == std::vector{.125, .375, .125, .375});
    CHECK(set.warnings.empty());
  }
}

TEST_CASE("odd weights draw a warning", "[designs]") {
  for (const auto& [text, cause] : {std::pair{"1 0 0 0.4000\n0 1 0 0.4000\n", "sum"},
                                    {"1 0 0 1.5\n0 1 0 -0.5\n", "negative"},
                                    {"x y z gain\n1 0 0 0.3\n0 1 0 0.8\n", "'gain'"}}) {
    CHECK_THAT(parsed(text).warnings.at(0), mentions(cause));
  }
}

TEST_CASE("weights without a positive sum are refused", "[designs]") {
  for (const char* text : {"x y z w\n1 0 0 1\n0 1 0 -1\n", "1 0 0 0\n0 1 0 0\n"}) {
    CHECK_THROWS_WITH(parsed(text), mentions("equal_weights"));
    CHECK(read_from_memory(text, "f", {.equal_weights = true}).weights.empty());
  }
}

TEST_CASE("a refusal advises only a flag that reads the file rightly", "[designs]") {
  const std::string rows = "10 100\n200 170\n300 20\n100 95\n250 60\n";
  CHECK_THROWS_WITH(parsed("az el\n" + rows), mentions("fit columns=phi-theta-deg"));
  CHECK_THROWS_WITH(parsed(rows, "phi-theta"), mentions("fit columns=phi-theta-deg"));
  // One slip in a dome of loudspeakers would fit polar angles too.
  CHECK_THROWS_WITH(parsed("az el\n10 0\n200 30\n300 300\n100 45\n250 60\n"),
                    !mentions("columns="));
  CHECK_THROWS_WITH(parsed("az el\n10 0\n200 30\n300 120\n100 45\n250 60\n"),
                    !mentions("columns="));
  const std::string with_areas = "10 100 2\n200 170 3\n300 20 1.5\n100 95 4\n";
  CHECK_THROWS_WITH(parsed(with_areas),
                    mentions("columns=phi-theta-deg") && !mentions("normalise"));
  CHECK_THROWS_WITH(parsed(with_areas, "phi-theta-deg"), mentions("weighted"));
  CHECK(read_from_memory(with_areas, "f", {.weighted = true}).weights.size() == 4);
  CHECK_THAT(parsed("1 1\n2 -1\n3 0\n4 0.5\n", "azimuth-elevation").warnings.at(0),
             mentions("radians"));
}
