/* Prints the uEMSC of a net and a log, and the probability of a trace: uemsc MODEL LOG [ACTIVITY...] */
#include <stdio.h>

#include "slpn.h"

/* Shows the warnings or the error of the last call, and returns whether it went well. */
static bool went_well(SlpnStatus status, char **message) {
    if (*message != NULL) {
        fprintf(stderr, "%s: %s\n", status == SLPN_STATUS_OK ? "warning" : "error", *message);
    }
    slpn_message_free(*message);
    return status == SLPN_STATUS_OK;
}

int main(int argc, char **argv) {
    if (argc < 3) {
        fprintf(stderr, "usage: uemsc MODEL LOG [ACTIVITY...]\n");
        return 2;
    }
    const char *const *trace = (const char *const *)argv + 3;
    SlpnOptions *options = slpn_options_new();
    SlpnNet *net = NULL;
    SlpnLog *log = NULL;
    SlpnValue uemsc, probability;
    char *message;

    bool ok = went_well(slpn_options_set(options, "tolerance", "1e-12", &message), &message)
        && went_well(slpn_net_read(argv[1], options, &net, &message), &message)
        && went_well(slpn_log_read(argv[2], options, &log, &message), &message)
        && went_well(slpn_uemsc(net, log, options, &uemsc, &message), &message)
        && went_well(slpn_trace_probability(net, trace, (size_t)argc - 3, options, &probability, &message), &message);
    if (ok) {
        printf("uEMSC %.12f\nprobability %.12f\n", uemsc.value, probability.value);
    }

    slpn_log_free(log);
    slpn_net_free(net);
    slpn_options_free(options);
    return ok ? 0 : 1;
}
