#include <assert.h>
#include <string.h>

#include "slpn.h"

static char *message;

static void expect(SlpnStatus actual, SlpnStatus expected, const char *part) {
    assert(actual == expected && strstr(message, part) != NULL);
    slpn_message_free(message);
}

int main(void) {
    SlpnNet *net;
    SlpnValue value;
    SlpnOptions *options = slpn_options_new();
    const char *opening[] = {"open"}, *typo[] = {"opem"}, *invalid[] = {"\xff"}, *missing[] = {NULL};

    expect(slpn_net_read("nowhere", NULL, &net, &message), SLPN_STATUS_BAD_INPUT, "nowhere");
    assert(net == NULL);
    expect(slpn_net_read(NULL, NULL, &net, &message), SLPN_STATUS_BAD_USAGE, "NULL");
    expect(slpn_options_set(options, "threads", "many", &message), SLPN_STATUS_BAD_INPUT, "threads");
    assert(slpn_net_read("examples/order-to-cash.pnml", NULL, &net, NULL) == SLPN_STATUS_OK);

    expect(slpn_uemsc(net, NULL, NULL, &value, &message), SLPN_STATUS_BAD_USAGE, "NULL");
    expect(slpn_trace_probability(net, NULL, 1, NULL, &value, &message), SLPN_STATUS_BAD_USAGE, "NULL");
    expect(slpn_trace_probability(net, missing, 1, NULL, &value, &message), SLPN_STATUS_BAD_USAGE, "NULL");
    expect(slpn_trace_probability(net, invalid, 1, NULL, &value, &message), SLPN_STATUS_BAD_USAGE, "UTF-8");
    expect(slpn_trace_probability(net, typo, 1, NULL, &value, &message), SLPN_STATUS_OK, "\"open\"");
    assert(value.exact && value.value == 0);
    assert(slpn_options_set(options, "max-markings", "0", NULL) == SLPN_STATUS_OK);
    expect(slpn_trace_probability(net, opening, 1, options, &value, &message), SLPN_STATUS_LIMIT, "--max-markings");

    slpn_net_free(net);
    slpn_log_free(NULL);
    slpn_options_free(options);
    return 0;
}
