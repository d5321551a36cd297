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
#define SLPN_OBJECTIVE_UEMSC 0

/**
 * What fitted weights are chosen for: the lowest entropic relevance.
 */
#define SLPN_OBJECTIVE_LIKELIHOOD 1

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
 * How to fit. NULL in its place, or all zeros, means the defaults.
 */
typedef struct {
  /**
   * `SLPN_OBJECTIVE_UEMSC` or `SLPN_OBJECTIVE_LIKELIHOOD`.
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
 * The measures of a fit. Entropic relevance is in bits.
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
 * Finds the weights under which a net conforms best to a log. `*fitted` is a new net, or NULL
 * after a failure. `measures` may be NULL.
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

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* SLPN_H */
