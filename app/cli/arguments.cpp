#include "arguments.hpp"

#include "declarer.hpp"
#include "tdesign/designs/io/files/output_file.hpp"

namespace tdesign::cli {
namespace {

constexpr auto main_footer = R"(Examples:
  tdesign generate -t 20 -o design.h5      a 20-design of 441 points
  tdesign generate -t 20 -N fewest         search for the smallest one
  tdesign catalogue -t 20 -o design.csv    the smallest one found so far
  tdesign generate -t 29 --weighted        a rule with weights, and far fewer points
  tdesign verify points.txt                what is this file?
  tdesign prove design.h5                  is an exact design nearby?
  tdesign export design.h5 -o layout.json  a loudspeaker layout

The plain average over a t-design integrates every polynomial up to degree t exactly. A rule
does the same with weights. The residual is the worst error in that average. The mesh ratio
compares the largest gap with the closest pair of points, and is lower for a more even set.

Exit status: 0 done, 1 no design or proof, 2 bad usage or input, 128 + signal if interrupted.)";

constexpr auto generate_footer = R"(Examples:
  tdesign generate -t 20 -o design.h5
  tdesign generate -t 20 --method paper --solver rbbtre -o paper.h5
  tdesign generate -t 31 -N fewest --time-limit 10
  tdesign generate -t 29 --weighted -o rule.txt
  tdesign generate -t 21 --start rough.txt -o refined.txt
  tdesign generate -t 20 --keep inner.h5 -o nested.h5
  tdesign generate -t 1000 --checkpoint run.h5; tdesign generate --resume run.h5)";

constexpr auto has_weights = "The file has weights, so an unnamed column is taken for them";

void declare_generate(CLI::App& program, Arguments& a) {
  Declarer d(program, a, Command::generate, "generate", "Find a design, verify it and write it",
             generate_footer);
  GenerateOptions& g = a.generating;
  d.degree("Degree of the polynomials to integrate exactly");
  d.file("-o,--output", a.output,
         "The file to write, by default design-t<T>-N<N>.h5; - is standard output");
  const auto take_count = [&g](const std::string& value) {
    g.fewest = value == "fewest";
    if (!g.fewest) g.points = to_number<std::int64_t>("-N", value, " or 'fewest'");
  };
  const auto take_start = [&a](const std::string& value) {
    if (std::ranges::count(start_names.names, value) > 0) {
      a.generating.start = start_names.parse(value);
    } else if (value.find_first_of("./") == std::string::npos && value != "-" &&
               !std::filesystem::exists(value)) {
      throw InputError("--start '" + value + "' is no such file, and none of " +
                       start_names.choices());
    } else {
      a.start_file = value;
    }
  };
  // -N and --start each stand for several rows, and every command has --threads.
  for (const GenerateOption& option : generate_options()) {
    if (option.name == "tolerance") d.section("What the result must meet");
    if (option.name == "method") d.section("How it is found");
    if (option.name == "max_iterations") d.section("Limits and checkpoints");
    if (option.name == "points") {
      d.text("-N,--points", "N|fewest", option.help, take_count);
    } else if (option.name == "start") {
      d.text("--start", "NAME|FILE", help_for(option) + ", or a file to refine", take_start);
    } else if (option.name == "keep") {
      d.file("--keep", a.keep_file, option.help);
    } else if (option.member.set && option.name != "fewest" && option.name != "threads") {
      d.row(option, g);
    }
  }
  d.reading();
  d.writing();
  d.general(true);
  d.flag("--verbose,-v", a.verbose, "Print the run's stages before it begins");
}

void declare_verify(CLI::App& program, Arguments& a) {
  Declarer d(program, a, Command::verify, "verify",
             "Tell whether a file holds a design, and of what degree",
             "Examples:\n  tdesign verify points.txt\n  tdesign verify results.mat --dataset XX -t "
             "50 --json\n  tdesign verify orientations.txt --rotations zyz");
  d.input();
  d.degree("Degree to test; by default the stored or detected one");
  d.number<double>("--tol", "X", a.tolerance, "Largest residual of a design (default 1e-8)");
  d.weighted(has_weights);
  d.rotations("Each row is a rotation in this form, and may end in a weight");
  d.symmetry(a.symmetry,
             "With --rotations, the particle's group; only functions that have it count");
  d.sigma();
  d.reading();
  d.general(false);
}

void declare_prove(CLI::App& program, Arguments& a) {
  Declarer d(
      program, a, Command::prove, "prove", "Prove that an exact design lies near a file's points",
      "Examples:\n  tdesign prove design.h5\n  tdesign prove rule.txt -o exact.txt --digits 50");
  d.input();
  d.degree("Degree to prove; by default the stored or detected one");
  d.weighted(has_weights + std::string("; prove a rule even if they are equal"));
  d.file("-o,--output", a.output, "Write the exact points, as text or CSV; - is standard output");
  d.number<int>("--digits", "D", a.writing.digits,
                "Digits of those points, up to 100 (default 32)");
  d.format("txt or csv; by default the output's extension");
  d.choice("--weights", weight_sum_names, a.writing.weights, "The sum of a rule's weights");
  d.reading();
  d.general(true);
}

void declare_weights(CLI::App& program, Arguments& a) {
  Declarer d(program, a, Command::weights, "weights",
             "Find the exact weights nearest to equal for given points",
             "Examples:\n  tdesign weights grid.sofa -t 12 -o rule.csv");
  d.input();
  d.degree("Degree of the polynomials to integrate exactly")->required();
  d.file("-o,--output", a.output, "Write the points with their weights; - is standard output");
  d.number<double>("--tol", "X", a.tolerance, "Largest residual of an exact rule (default 1e-8)");
  for (const auto& option : weights_options()) d.row(option, a.weighting);
  d.weighted(has_weights);
  d.reading();
  d.writing();
  d.general(true);
}

void declare_harmonics(CLI::App& program, Arguments& a) {
  Declarer d(
      program, a, Command::harmonics, "harmonics",
      "Write the matrix between spherical-harmonic coefficients and values at points",
      "Examples:\n  tdesign harmonics design.h5 --order 4 -o to_grid.npy\n"
      "  tdesign harmonics microphones.csv --order 3 --convention sn3d --inverse -o encoder.h");
  d.input();
  d.number<int>("--order,-L", "L", a.order, "The highest degree of the harmonics, up to 65")
      ->required();
  for (const auto& option : harmonic_options()) d.row(option, a.harmonics);
  d.file("-o,--output", a.output, "Write the matrix; - is standard output");
  d.format("txt, csv, npy, mat or h; by default the output's extension");
  d.row(*find_option(writing_options(), "digits"), a.writing);
  d.weighted(has_weights);
  d.reading();
  d.general(true);
}

void declare_export(CLI::App& program, Arguments& a) {
  Declarer d(program, a, Command::export_points, "export", "Convert points to another format",
             "Examples:\n  tdesign export design.h5 -o design.txt\n"
             "  tdesign export design.h5 -o design.csv --as azimuth-elevation --weights 4pi");
  d.input();
  d.file("-o,--output", a.output, "The file to write; - is standard output")->required();
  d.degree("Degree to record, if it holds; by default the stored or detected one");
  d.weighted(has_weights + std::string("; write them even if they are equal"));
  d.symmetry(a.writing.symmetry, "The group of --orbits");
  d.writing();
  d.reading();
  d.general(true);
}

void declare_plot(CLI::App& program, Arguments& a) {
  Declarer d(
      program, a, Command::plot, "plot",
      "Draw points as SVG, or as a web page with a globe that turns",
      "Examples:\n  tdesign plot design.h5 -o design.svg\n  tdesign plot design.h5 -o design.html");
  d.input();
  d.file("-o,--output", a.output, "The picture to write, whose name ends in .svg or .html")
      ->required();
  d.degree("Degree to test; by default the stored or detected one");
  d.weighted(has_weights);
  d.reading();
  d.general(true);
}

void declare_catalogue(CLI::App& program, Arguments& a) {
  Declarer d(program, a, Command::catalogue, "catalogue",
             "List the smallest designs found so far, or write one",
             "Examples:\n  tdesign catalogue\n  tdesign catalogue -t 21 -o design.txt\n"
             "  tdesign catalogue --weighted -t 29 -o rule.txt\n"
             "  tdesign catalogue --rotations xyzw -t 9 -o orientations.csv");
  d.degree("The degree to take; without it, all entries are listed");
  d.weighted("The weighted rules instead of the designs");
  d.rotations("Sets of rotations instead, written in this form");
  d.symmetry(a.symmetry,
             "th or oh, for the rules with that group; with --rotations, the particle's group");
  d.file("-o,--output", a.output, "Write that entry; - is standard output");
  d.sigma();
  d.writing();
  d.general(true);
}

/// A warning for each flag that was given, and that the other arguments leave without effect.
std::vector<std::string> idle_flags(const CLI::App& command, const Arguments& a) {
  std::vector<std::string> warnings;
  const auto note = [&](bool idle, std::initializer_list<const char*> flags, const char* reason) {
    for (const std::string flag : flags) {
      const CLI::Option* option = command.get_option_no_throw(flag);
      if (idle && option != nullptr && option->count() > 0)
        warnings.push_back(flag + " is ignored: " + reason);
    }
  };
  const GenerateOptions& g = a.generating;
  note(!a.reads_file(),
       {"--columns", "--dataset", "--normalise", "--skip-empty", "--equal-weights"},
       "it is for the files of --start and --keep");
  const bool unwritten = a.command != Command::generate && a.output.empty();
  note(unwritten, {"--format", "--as", "--weights", "--orbits", "--force"},
       "no file is written without -o");
  // prove refuses --digits instead.
  note(unwritten && a.command != Command::prove, {"--digits"}, "no file is written without -o");
  note(g.checkpoint.empty() && g.resume.empty(), {"--checkpoint-interval"},
       "there is no --checkpoint");
  note(!g.resume.empty(), {"--seed", "--start"}, "a resumed run takes it from the checkpoint");
  note(a.command == Command::catalogue && !a.degree, {"--sigma"}, "no entry is checked without -t");
  note(a.reading.rotations.has_value(),
       {"--columns", "--axes", "--expand", "--sigma", "--as", "--weights", "--orbits"},
       "it is for points on the sphere, and not for --rotations");
  return warnings;
}

}  // namespace

std::variant<Arguments, std::string> parse_arguments(int argc, const char* const* argv) {
  Arguments arguments;
  CLI::App program("Generate, verify and export spherical t-designs.", "tdesign");
  program.set_version_flag("--version", "tdesign " + version());
  program.footer(main_footer);
  program.require_subcommand(0, 1);
  declare_generate(program, arguments);
  declare_verify(program, arguments);
  declare_prove(program, arguments);
  declare_weights(program, arguments);
  declare_harmonics(program, arguments);
  declare_export(program, arguments);
  declare_plot(program, arguments);
  declare_catalogue(program, arguments);
  try {
    program.parse(argc, argv);
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    program.exit(request, text, text);
    return text.str();
  } catch (const CLI::ParseError& error) {
    throw InputError(std::string(error.what()) + "; see tdesign --help");
  }
  if (program.get_subcommands().empty()) {
    throw InputError(
        "a command is required: generate, verify, prove, weights, harmonics, export, plot or "
        "catalogue; see tdesign --help");
  }
  arguments.weighted = arguments.weighted || arguments.generating.weighted;
  arguments.reading.weighted = arguments.weighted;
  arguments.writing.weighted = arguments.weighted && !arguments.reading.equal_weights;
  if (!arguments.reads_file() && (arguments.reading.axes || arguments.reading.expand)) {
    throw InputError(
        "--axes and --expand are for the files of --start and --keep; --symmetry gives the result "
        "a group, and --orbits writes one point of each orbit");
  }
  if (arguments.writing.symmetry && !arguments.writing.orbits)
    throw InputError("--symmetry here only chooses the group of --orbits");
  if (arguments.command == Command::verify && arguments.symmetry && !arguments.reading.rotations)
    throw InputError(
        "--symmetry here is a particle's group, and needs --rotations; --expand takes "
        "one point of each orbit");
  arguments.output_is_standard = !arguments.output.empty() && is_standard_output(arguments.output);
  if (arguments.json && arguments.output_is_standard)
    throw InputError("--json and -o " + arguments.output + " cannot share standard output");
  arguments.warnings = idle_flags(*program.get_subcommands().front(), arguments);
  return arguments;
}

}  // namespace tdesign::cli
