/* Spherical t-designs and quadrature rules, for C and whatever can call C.
 *
 *   tdesign_set* set;
 *   if (tdesign_generate(20, NULL, &set) != TDESIGN_OK) puts(tdesign_last_error());
 *   const double* xyz = tdesign_points(set);
 *   tdesign_free(set);
 *
 * Any threads may call at once, and share sets and options that none of them changes or frees.
 * Nothing here prints, exits or throws. A null set reads as an empty one.
 */
#ifndef TDESIGN_TDESIGN_H
#define TDESIGN_TDESIGN_H

#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32) && defined(TDESIGN_BUILDING_C_LIBRARY)
#define TDESIGN_API __declspec(dllexport)
#elif defined(__EMSCRIPTEN__)
#define TDESIGN_API __attribute__((used, visibility("default")))
#else
#define TDESIGN_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(modernize-use-using) */

/* What the functions that return an int return. The numbers never change. */
enum {
  TDESIGN_OK = 0,
  TDESIGN_BAD_INPUT = 1,
  TDESIGN_NO_DESIGN = 2, /* The run ended without one, or the points allow no such weights. */
  TDESIGN_STOPPED = 3,   /* By the progress function. */
  TDESIGN_NO_MEMORY = 4,
  TDESIGN_INTERNAL_ERROR = 5
};

/* Points and weights, with the verifier's report. */
typedef struct tdesign_set tdesign_set;

/* Wherever options are taken, NULL stands for the defaults. */
typedef struct tdesign_options tdesign_options;

/* The contents of a file. Later versions may add members at the end of this and the next. */
typedef struct tdesign_file {
  const char* bytes;
  size_t size;
  const char* const* warnings; /* Those of reading and of writing, and then NULL. */
} tdesign_file;

typedef struct tdesign_progress {
  const char* stage; /* "start", "solve", "spread", "search" or "verify" */
  size_t points;
  int64_t iteration;
  double residual; /* NaN if there is none yet */
  double seconds;
} tdesign_progress;

/* Called on the calling thread, many times a second. It returns 0 to go on, or else to stop. */
typedef int (*tdesign_progress_function)(const tdesign_progress* progress, void* data);

/* NOLINTEND(modernize-use-using) */

/* The library's version, such as "2.0.0". */
TDESIGN_API const char* tdesign_version(void);

/* The cause of this thread's latest failure, valid until its next. */
TDESIGN_API const char* tdesign_last_error(void);

/* Makes options with the default values, or gives NULL if there is no memory. */
TDESIGN_API tdesign_options* tdesign_options_new(void);
TDESIGN_API void tdesign_options_free(tdesign_options* options);

/* The options are set by name; the manual's page on the commands has the names. This gives
 * "flag", "integer", "real", "text", "points" or "numbers", or NULL if there is no such option. */
TDESIGN_API const char* tdesign_option_kind(const char* name);

/* Sets an integer such as points or seed, or a flag such as weighted, which is 0 or 1. C has one
 * more flag: with keep_best, TDESIGN_NO_DESIGN and TDESIGN_STOPPED come with the best set, to be
 * freed.
 */
TDESIGN_API int tdesign_option_integer(tdesign_options* options, const char* name, int64_t value);

/* Sets a real number, such as tolerance or time_limit. */
TDESIGN_API int tdesign_option_real(tdesign_options* options, const char* name, double value);

/* Sets a name, such as solver or symmetry. The values are those of the command line. */
TDESIGN_API int tdesign_option_text(tdesign_options* options, const char* name, const char* value);

/* Sets points, such as start_points or keep. The rows of x, y, z are copied. */
TDESIGN_API int tdesign_option_points(tdesign_options* options, const char* name, const double* xyz,
                                      size_t count);

/* Sets a list of numbers, such as start_weights. They are copied. */
TDESIGN_API int tdesign_option_numbers(tdesign_options* options, const char* name,
                                       const double* values, size_t count);

/* Sets a function that sees each iteration, and is passed `data`. */
TDESIGN_API int tdesign_option_progress(tdesign_options* options,
                                        tdesign_progress_function function, void* data);

/* These five give a new set in *set, or NULL if they fail. Points are `count` rows of x, y, z, each
 * of length 1 to 5e-15. */

/* A verified design, or rule with the option weighted. */
TDESIGN_API int tdesign_generate(int degree, const tdesign_options* options, tdesign_set** set);

/* The smallest that is known: a design, or a rule with the option weighted, and then also with the
 * symmetry th or oh. */
TDESIGN_API int tdesign_catalogue(int degree, const tdesign_options* options, tdesign_set** set);

/* TDESIGN_OK says only that the points were judged: see tdesign_is_exact(). `weights` may be NULL.
 * A degree of 0 is detected. */
TDESIGN_API int tdesign_verify(const double* xyz, const double* weights, size_t count, int degree,
                               const tdesign_options* options, tdesign_set** set);

/* The same for the contents of a file, in any format but HDF5, MATLAB, .npz and SOFA. Messages call
 * it `name`. */
TDESIGN_API int tdesign_verify_file(const void* bytes, size_t size, const char* name, int degree,
                                    const tdesign_options* options, tdesign_set** set);

/* The points with the exact weights that are nearest to equal. Some may be negative, as far
 * as the option max_gain allows. */
TDESIGN_API int tdesign_exact_weights(const double* xyz, size_t count, int degree,
                                      const tdesign_options* options, tdesign_set** set);

TDESIGN_API void tdesign_free(tdesign_set* set);

/* Pointers into a set live as long as it does. */
TDESIGN_API size_t tdesign_size(const tdesign_set* set);
TDESIGN_API const double* tdesign_points(const tdesign_set* set);  /* rows of x, y, z */
TDESIGN_API const double* tdesign_weights(const tdesign_set* set); /* They add up to 4 pi. */

/* The main findings, for the points with their weights. */
TDESIGN_API int tdesign_degree(const tdesign_set* set);
TDESIGN_API double tdesign_residual(const tdesign_set* set);
TDESIGN_API int tdesign_is_exact(const tdesign_set* set); /* 1 or 0, at the tolerance */

/* A field of the JSON report, such as "mesh_ratio", "verdict" or "weighted.min". One that is
 * absent, null or of the other kind is NaN, or NULL. */
TDESIGN_API double tdesign_figure(const tdesign_set* set, const char* name);
TDESIGN_API const char* tdesign_text(const tdesign_set* set, const char* name);

/* Gives the warnings one by one, from index 0, and NULL after the last. */
TDESIGN_API const char* tdesign_warning(const tdesign_set* set, size_t index);

/* The whole report, as the command prints it without and with --json. */
TDESIGN_API const char* tdesign_report(const tdesign_set* set);
TDESIGN_API const char* tdesign_json(const tdesign_set* set);

/* These two go between the values of `columns` functions at `count` points and their coefficients
 * in the spherical harmonics up to degree `order`. `values` has `count` rows and `coefficients`
 * (order + 1)^2, each of `columns` numbers. Row l (l + 1) + m has degree l and order m. The option
 * convention chooses the harmonics. A call that fails writes nothing. */

/* The weighted least-squares fit. `weights` may be NULL. The option smoothing takes a real number,
 * or the text "auto". Without it, a fit that cannot be trusted gives TDESIGN_BAD_INPUT, and the
 * message names the highest order that can. */
TDESIGN_API int tdesign_analyse(const double* xyz, const double* weights, size_t count,
                                const double* values, size_t columns, int order,
                                const tdesign_options* options, double* coefficients);

TDESIGN_API int tdesign_synthesise(const double* xyz, size_t count, const double* coefficients,
                                   size_t columns, int order, const tdesign_options* options,
                                   double* values);

/* These give a new file in *file, or NULL if they fail. The extension of `new_name` chooses
 * text, CSV, .npy, IEM JSON or C. Nothing touches the disk. */

/* A file of these points. `weights` may be NULL. */
TDESIGN_API int tdesign_write(const double* xyz, const double* weights, size_t count,
                              const char* new_name, const tdesign_options* options,
                              tdesign_file** file);

/* A file in another format, from one's contents, as `tdesign export` does. */
TDESIGN_API int tdesign_convert(const void* bytes, size_t size, const char* name,
                                const char* new_name, const tdesign_options* options,
                                tdesign_file** file);

/* The matrix of the harmonics at the points, as `tdesign harmonics` writes it, with the options
 * convention and inverse. `weights` may be NULL. There is no IEM JSON of a matrix. */
TDESIGN_API int tdesign_write_harmonics(const double* xyz, const double* weights, size_t count,
                                        int order, const char* new_name,
                                        const tdesign_options* options, tdesign_file** file);

/* A file with the smallest set of rotations of this degree, one in each row. `form` is xyzw, wxyz,
 * matrix, zyz, bunge, zyz-deg or bunge-deg. With the option weighted, each row ends in its weight.
 * The option symmetry is the particle's group. */
TDESIGN_API int tdesign_write_rotations(int degree, const char* form, const char* new_name,
                                        const tdesign_options* options, tdesign_file** file);

TDESIGN_API void tdesign_file_free(tdesign_file* file);

#ifdef __cplusplus
}
#endif

#endif
