/* The C API of slpn-native. MIT OR Apache-2.0.
 *
 * Strings are UTF-8. A function with a `message` parameter stores the error there if it fails,
 * and otherwise its warnings, one a line, or NULL. Free it with slpn_message_free, or pass NULL
 * to do without. */

#ifndef SLPN_H
#define SLPN_H

/* Written by cbindgen. To renew it, run: scripts/generate */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/**
 * What fitted weights are chosen for: the highest uEMSC.
 */
#define SLPN_OBJECTIVE_UEMSC 4

/**
 * What fitted weights are chosen for: the lowest entropic relevance.
 */
#define SLPN_OBJECTIVE_LIKELIHOOD 1

/**
 * What fitted weights are chosen for: to be true to every case. Use it for a net that will be asked questions.
 */
#define SLPN_OBJECTIVE_ALIGNED 2

/**
 * What fitted weights are chosen for: the highest earth movers' conformance.
 */
#define SLPN_OBJECTIVE_EMSC 3

/**
 * How a call went. The first four are the exit statuses of `slpn`.
 */
typedef enum {
  /**
   * There is an answer.
   */
  SLPN_STATUS_OK = 0,
  /**
   * A file, net, log or option is not valid, or a file cannot be read.
   */
  SLPN_STATUS_BAD_INPUT = 1,
  /**
   * A required pointer is NULL, or a string is not UTF-8.
   */
  SLPN_STATUS_BAD_USAGE = 2,
  /**
   * A limit was reached.
   */
  SLPN_STATUS_LIMIT = 3,
  /**
   * A bug in the library. It is safe to go on.
   */
  SLPN_STATUS_INTERNAL = 4,
} SlpnStatus;

/**
 * What happens in a step of an alignment. Skipping and adding are edits.
 */
typedef enum {
  /**
   * The trace and the net agree.
   */
  SLPN_STEP_KIND_MATCHED = 0,
  /**
   * Only the trace has this event.
   */
  SLPN_STEP_KIND_SKIPPED = 1,
  /**
   * Only the net has this event.
   */
  SLPN_STEP_KIND_ADDED = 2,
  /**
   * The net fires a silent transition.
   */
  SLPN_STEP_KIND_SILENT = 3,
} SlpnStepKind;

/**
 * An event log. Any number of threads may use it at once.
 */
typedef struct SlpnLog SlpnLog;

/**
 * A net. Any number of threads may use it at once.
 */
typedef struct SlpnNet SlpnNet;

/**
 * Settings for reading and solving. NULL in their place means the defaults.
 */
typedef struct SlpnOptions SlpnOptions;

/**
 * Holds what the pointers of one result point to.
 */
typedef struct SlpnStorage SlpnStorage;

/**
 * A probability or a uEMSC value.
 */
typedef struct {
  /**
   * The value, or its lower bound if it is not exact.
   */
  double value;
  /**
   * The true value is at least this.
   */
  double lower;
  /**
   * The true value is at most this.
   */
  double upper;
  /**
   * The decimal logarithm of `value`. For a trace it does not underflow, and is NaN if the bounds
   * leave open whether the probability is 0.
   */
  double log10;
  /**
   * Whether the value is exact up to rounding.
   */
  bool exact;
} SlpnValue;

/**
 * An interval that holds the true value. Its ends are equal when the value is exact.
 */
typedef struct {
  /**
   * The true value is at least this.
   */
  double lower;
  /**
   * The true value is at most this.
   */
  double upper;
} SlpnBounds;

/**
 * One activity. It is 0 on a side that does not have it.
 */
typedef struct {
  /**
   * Its name.
   */
  const char *activity;
  /**
   * The share of the log's cases that have it.
   */
  double log_cases;
  /**
   * The same in the net.
   */
  SlpnBounds net_cases;
  /**
   * How often a case of the log has it, on average.
   */
  double log_events;
  /**
   * The same in the net. Unless it is exact, the upper bound is infinite.
   */
  SlpnBounds net_events;
} SlpnActivity;

/**
 * The activities of a log and a net. A run that never ends is no case, and has no events.
 */
typedef struct {
  /**
   * Starting with the one whose share of the cases is off most.
   */
  const SlpnActivity *rows;
  /**
   * How many there are.
   */
  size_t row_count;
  /**
   * By transition, how often it fires in a case.
   */
  const SlpnBounds *firings;
  /**
   * The number of transitions.
   */
  size_t firing_count;
  /**
   * The mean number of events in a case of the log.
   */
  double log_length;
  /**
   * The same in the net.
   */
  SlpnBounds net_length;
  /**
   * Whether the net's values are exact up to rounding.
   */
  bool exact;
  /**
   * Free it with `slpn_storage_free`.
   */
  SlpnStorage *storage;
} SlpnActivities;

/**
 * One step of an alignment.
 */
typedef struct {
  /**
   * What happens.
   */
  SlpnStepKind kind;
  /**
   * NULL for a silent step.
   */
  const char *activity;
  /**
   * The index of the transition that fires, or `SIZE_MAX` for a skipped event.
   */
  size_t transition;
} SlpnStep;

/**
 * A trace beside the run of a net that comes nearest to it.
 */
typedef struct {
  /**
   * The trace's events and the run's firings, in order.
   */
  const SlpnStep *steps;
  /**
   * How many there are.
   */
  size_t step_count;
  /**
   * The steps that skip or add.
   */
  size_t edits;
  /**
   * No alignment has fewer edits. It is below `edits` only if a limit ended the search.
   */
  size_t least_edits;
  /**
   * False if another run with as few edits may be likelier.
   */
  bool likeliest;
  /**
   * Free it with `slpn_storage_free`.
   */
  SlpnStorage *storage;
} SlpnAlignment;

/**
 * The edits of one activity, as means over the aligned cases.
 */
typedef struct {
  /**
   * Its name.
   */
  const char *activity;
  /**
   * Events that the log has and the nearest traces do not.
   */
  double skipped;
  /**
   * Events that the nearest traces have and the log does not.
   */
  double added;
} SlpnActivityEdits;

/**
 * A log beside a net's nearest traces.
 */
typedef struct {
  /**
   * The fewest edits a case, as a mean over the aligned cases.
   */
  SlpnBounds edits;
  /**
   * The log's mass on the variants that a limit kept from being aligned.
   */
  double unaligned;
  /**
   * The activities that have edits, starting with the one that has the most.
   */
  const SlpnActivityEdits *activities;
  /**
   * How many there are.
   */
  size_t activity_count;
  /**
   * Free it with `slpn_storage_free`.
   */
  SlpnStorage *storage;
} SlpnAlignments;

/**
 * How to discover a net. NULL in its place, or all zeros, means the defaults.
 */
typedef struct {
  /**
   * Asks for the truest net of at most this size, which may give up rare cases. With 0, every case fits.
   */
  size_t max_transitions;
  /**
   * The same seed gives the same net.
   */
  uint64_t seed;
  /**
   * After so many seconds, the best net so far is taken. 0 means no limit.
   */
  double time_limit;
  /**
   * The number of cases of a log of probabilities, or 0 for the least that gives whole counts.
   */
  uint64_t cases;
} SlpnDiscovering;

/**
 * The measures of a discovered net.
 */
typedef struct {
  /**
   * Of the log to the net.
   */
  double uemsc;
  /**
   * In bits.
   */
  double entropic_relevance;
  /**
   * The log's mass on the variants that were given up to keep the net small.
   */
  double ignored;
} SlpnDiscovery;

/**
 * Earth movers' stochastic conformance.
 */
typedef struct {
  /**
   * The exact value, the lower bound, or the middle of a confidence interval.
   */
  double value;
  /**
   * The lower end.
   */
  double lower;
  /**
   * The upper end. Between logs, both are the value.
   */
  double upper;
  /**
   * Whether the ends are true bounds. If not, they are a 99% confidence interval.
   */
  bool certain;
} SlpnEmsc;

/**
 * Mass that is moved between a trace of the first side and one of the second.
 */
typedef struct {
  /**
   * How much. Times the distance, that is what the move takes off EMSC.
   */
  double mass;
  /**
   * The edits between the traces, over the longer length.
   */
  double distance;
  /**
   * The first trace's activities, with NULL wherever only the second has an event.
   */
  const char *const *first;
  /**
   * The second trace's, position by position beside those.
   */
  const char *const *second;
  /**
   * The number of positions.
   */
  size_t length;
} SlpnTraceMove;

/**
 * What the edits of one activity take off EMSC.
 */
typedef struct {
  /**
   * Its name.
   */
  const char *activity;
  /**
   * For events that only the first side has.
   */
  double in_first;
  /**
   * For events that only the second side has.
   */
  double in_second;
} SlpnActivityCost;

/**
 * Why EMSC is not 1. Each list starts with what costs the most.
 */
typedef struct {
  /**
   * At most 100 moves.
   */
  const SlpnTraceMove *moves;
  /**
   * How many there are.
   */
  size_t move_count;
  /**
   * The activities behind the cost of all moves.
   */
  const SlpnActivityCost *activities;
  /**
   * How many there are.
   */
  size_t activity_count;
  /**
   * Free it with `slpn_storage_free`.
   */
  SlpnStorage *storage;
} SlpnEmscCosts;

/**
 * How to fit. NULL in its place, or all zeros, means the defaults.
 */
typedef struct {
  /**
   * One of `SLPN_OBJECTIVE_*`, or 0 for the aligned one.
   */
  uint32_t objective;
  /**
   * The same seed gives the same weights.
   */
  uint64_t seed;
  /**
   * After so many seconds, the best weights so far are taken. 0 means no limit.
   */
  double time_limit;
  /**
   * The transitions whose weights stay as they are, by index from 0.
   */
  const size_t *fixed;
  /**
   * How many of them there are. If it is 0, `fixed` may be NULL.
   */
  size_t fixed_count;
} SlpnFitting;

/**
 * The measures of a fit. Entropic relevance is in bits. Where a net only has
 * bounds, they are lower bounds or NaN, and a warning says so.
 */
typedef struct {
  /**
   * Of the net that was given.
   */
  double uemsc_before;
  /**
   * Of the fitted net.
   */
  double uemsc_after;
  /**
   * Of the net that was given.
   */
  double entropic_relevance_before;
  /**
   * Of the fitted net.
   */
  double entropic_relevance_after;
  /**
   * The log's mass on the variants that the net can produce. No weights give a higher uEMSC.
   */
  double ceiling;
} SlpnFit;

/**
 * How to test.
 */
typedef struct {
  /**
   * How many logs to draw, or how often to shuffle. With 99, the least p-value is 0.01.
   */
  uint64_t repeats;
  /**
   * The same seed gives the same result.
   */
  uint64_t seed;
  /**
   * The number of cases in the first log and in the second. Only a log of probabilities needs it.
   */
  uint64_t cases[2];
} SlpnTesting;

/**
 * A measure beside what it would be by chance alone.
 */
typedef struct {
  /**
   * The measure of the given logs.
   */
  double observed;
  /**
   * Its median over the repeats.
   */
  double typical;
  /**
   * The share of all values, the observed one among them, that are no higher than it.
   */
  double p_value;
} SlpnSignificance;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Default options, to be changed with `slpn_options_set`.
 */
SlpnOptions *slpn_options_new(void);

/**
 * Sets an option by its command-line name without the dashes, such as "classifier" or
 * "max-markings". Each "silent", "lifecycle" or "initial" adds one item.
 *
 * # Safety
 * `name` and `value` are NUL-terminated, and no other thread uses `options` meanwhile.
 */
SlpnStatus slpn_options_set(SlpnOptions *options,
                            const char *name,
                            const char *value,
                            char **message);

/**
 * Reads a net from PNML or .slpn. `*net` is NULL after a failure.
 *
 * # Safety
 * `path` is NUL-terminated.
 */
SlpnStatus slpn_net_read(const char *path,
                         const SlpnOptions *options,
                         SlpnNet **net,
                         char **message);

/**
 * Reads a log from XES, MXML, CSV or .slang. `*log` is NULL after a failure.
 *
 * # Safety
 * `path` is NUL-terminated.
 */
SlpnStatus slpn_log_read(const char *path,
                         const SlpnOptions *options,
                         SlpnLog **log,
                         char **message);

/**
 * The probability of a trace. `activities` may be NULL if `length` is 0.
 *
 * # Safety
 * `activities` points to `length` NUL-terminated strings.
 */
SlpnStatus slpn_trace_probability(const SlpnNet *net,
                                  const char *const *activities,
                                  size_t length,
                                  const SlpnOptions *options,
                                  SlpnValue *result,
                                  char **message);

/**
 * The uEMSC of a log and a net.
 */
SlpnStatus slpn_uemsc(const SlpnNet *net,
                      const SlpnLog *log,
                      const SlpnOptions *options,
                      SlpnValue *result,
                      char **message);

/**
 * Copies up to `capacity` weights, by transition, and returns the number of transitions. A NULL
 * net has none, and NULL in place of `weights` takes none.
 *
 * # Safety
 * `weights` is NULL or has room for `capacity` numbers.
 */
size_t slpn_net_weights(const SlpnNet *net, double *weights, size_t capacity);

/**
 * Writes stochastic PNML if the path ends in .pnml, and otherwise .slpn. An existing file is
 * replaced only by a complete one.
 *
 * # Safety
 * `path` is NUL-terminated.
 */
SlpnStatus slpn_net_write(const SlpnNet *net, const char *path, char **message);

/**
 * Frees options. NULL is allowed.
 */
void slpn_options_free(SlpnOptions *options);

/**
 * Frees a net that no call is using. NULL is allowed.
 */
void slpn_net_free(SlpnNet *net);

/**
 * Frees a log that no call is using. NULL is allowed.
 */
void slpn_log_free(SlpnLog *log);

/**
 * Frees a message. NULL is allowed.
 *
 * # Safety
 * `message` came from this library and was not freed before.
 */
void slpn_message_free(char *message);

/**
 * Shows how true a net is to a log. `*result` is not written after a failure.
 */
SlpnStatus slpn_activities(const SlpnNet *net,
                           const SlpnLog *log,
                           const SlpnOptions *options,
                           SlpnActivities *result,
                           char **message);

/**
 * Finds the net's trace that is the fewest edits away. `activities` may be NULL if `length` is 0.
 * `*result` is not written after a failure.
 *
 * # Safety
 * `activities` points to `length` NUL-terminated strings.
 */
SlpnStatus slpn_align(const SlpnNet *net,
                      const char *const *activities,
                      size_t length,
                      const SlpnOptions *options,
                      SlpnAlignment *result,
                      char **message);

/**
 * Aligns each variant of a log, and sums up the edits. `*result` is not written after a failure.
 */
SlpnStatus slpn_alignments(const SlpnNet *net,
                           const SlpnLog *log,
                           const SlpnOptions *options,
                           SlpnAlignments *result,
                           char **message);

/**
 * Finds a net with its weights from a log alone. `*net` is a new net, or NULL after a failure. `measures` may be
 * NULL. `slpn_activities` shows how true the result is.
 */
SlpnStatus slpn_discover(const SlpnLog *log,
                         const SlpnDiscovering *discovering,
                         const SlpnOptions *options,
                         SlpnNet **net,
                         SlpnDiscovery *measures,
                         char **message);

/**
 * Like `slpn_emsc`, and it also writes `*costs` unless that is NULL.
 */
SlpnStatus slpn_emsc_explained(const SlpnNet *net,
                               const SlpnLog *log,
                               double width,
                               uint64_t seed,
                               const SlpnOptions *options,
                               SlpnEmsc *result,
                               SlpnEmscCosts *costs,
                               char **message);

/**
 * Like `slpn_emsc_of_logs`, and it also writes `*costs` unless that is NULL.
 */
SlpnStatus slpn_emsc_of_logs_explained(const SlpnLog *first,
                                       const SlpnLog *second,
                                       const SlpnOptions *options,
                                       SlpnEmsc *result,
                                       SlpnEmscCosts *costs,
                                       char **message);

/**
 * The conformance of a log to a net, as an interval of at most `width`, where 0 means 0.005. The same
 * `seed` gives the same result.
 */
SlpnStatus slpn_emsc(const SlpnNet *net,
                     const SlpnLog *log,
                     double width,
                     uint64_t seed,
                     const SlpnOptions *options,
                     SlpnEmsc *result,
                     char **message);

/**
 * The conformance of two logs. It is exact, unless a limit is reached and wide bounds are allowed.
 */
SlpnStatus slpn_emsc_of_logs(const SlpnLog *first,
                             const SlpnLog *second,
                             const SlpnOptions *options,
                             SlpnEmsc *result,
                             char **message);

/**
 * Finds the weights under which a net conforms best to a log. `*fitted` is a new net, or NULL
 * after a failure. `measures` may be NULL. `slpn_activities` shows how true the result is.
 *
 * # Safety
 * `fitting->fixed` points to `fitting->fixed_count` indices.
 */
SlpnStatus slpn_fit(const SlpnNet *net,
                    const SlpnLog *log,
                    const SlpnFitting *fitting,
                    const SlpnOptions *options,
                    SlpnNet **fitted,
                    SlpnFit *measures,
                    char **message);

/**
 * Sets a log's uEMSC beside that of logs with as many cases, drawn from the net itself.
 */
SlpnStatus slpn_test_uemsc(const SlpnNet *net,
                           const SlpnLog *log,
                           const SlpnTesting *testing,
                           const SlpnOptions *options,
                           SlpnSignificance *result,
                           char **message);

/**
 * Sets the EMSC of two logs beside what it is after their cases are shuffled between them.
 */
SlpnStatus slpn_test_emsc(const SlpnLog *first,
                          const SlpnLog *second,
                          const SlpnTesting *testing,
                          const SlpnOptions *options,
                          SlpnSignificance *result,
                          char **message);

/**
 * Frees the `storage` of a result, whose pointers are then no longer valid. NULL is allowed.
 */
void slpn_storage_free(SlpnStorage *storage);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* SLPN_H */
