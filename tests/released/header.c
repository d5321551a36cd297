/* The released C interface. A declaration that the header changes no longer compiles, and one
 * that the library drops no longer links. Lines are only ever added. */
#include <stddef.h>

#include "slpn.h"

SlpnOptions *(*options_new)(void) = slpn_options_new;
SlpnStatus (*options_set)(SlpnOptions *, const char *, const char *, char **) = slpn_options_set;
SlpnStatus (*net_read)(const char *, const SlpnOptions *, SlpnNet **, char **) = slpn_net_read;
SlpnStatus (*log_read)(const char *, const SlpnOptions *, SlpnLog **, char **) = slpn_log_read;
SlpnStatus (*trace_probability)(const SlpnNet *, const char *const *, size_t, const SlpnOptions *,
                                SlpnValue *, char **) = slpn_trace_probability;
SlpnStatus (*uemsc)(const SlpnNet *, const SlpnLog *, const SlpnOptions *, SlpnValue *,
                    char **) = slpn_uemsc;
SlpnStatus (*fit)(const SlpnNet *, const SlpnLog *, const SlpnFitting *, const SlpnOptions *,
                  SlpnNet **, SlpnFit *, char **) = slpn_fit;
size_t (*net_weights)(const SlpnNet *, double *, size_t) = slpn_net_weights;
SlpnStatus (*net_write)(const SlpnNet *, const char *, char **) = slpn_net_write;
void (*options_free)(SlpnOptions *) = slpn_options_free;
void (*net_free)(SlpnNet *) = slpn_net_free;
void (*log_free)(SlpnLog *) = slpn_log_free;
void (*message_free)(char *) = slpn_message_free;

int main(void) {
    int has_statuses = SLPN_STATUS_OK == 0 && SLPN_STATUS_BAD_INPUT == 1 && SLPN_STATUS_BAD_USAGE == 2 &&
                       SLPN_STATUS_LIMIT == 3 && SLPN_STATUS_INTERNAL == 4;
    int has_layout = offsetof(SlpnValue, value) == 0 && offsetof(SlpnValue, lower) == 8 &&
                     offsetof(SlpnValue, upper) == 16 && offsetof(SlpnValue, log10) == 24 &&
                     offsetof(SlpnValue, exact) == 32 && sizeof(SlpnValue) == 40;
    int has_objectives = SLPN_OBJECTIVE_UEMSC == 0 && SLPN_OBJECTIVE_LIKELIHOOD == 1;
    int has_fitting = offsetof(SlpnFitting, objective) == 0 && offsetof(SlpnFitting, seed) == 8 &&
                      offsetof(SlpnFitting, time_limit) == 16 && offsetof(SlpnFitting, fixed) == 24 &&
                      offsetof(SlpnFitting, fixed_count) == 32 && sizeof(SlpnFitting) == 40;
    int has_fit = offsetof(SlpnFit, uemsc_before) == 0 && offsetof(SlpnFit, uemsc_after) == 8 &&
                  offsetof(SlpnFit, entropic_relevance_before) == 16 &&
                  offsetof(SlpnFit, entropic_relevance_after) == 24 && offsetof(SlpnFit, ceiling) == 32 &&
                  sizeof(SlpnFit) == 40;
    return !(has_statuses && has_layout && has_objectives && has_fitting && has_fit);
}
