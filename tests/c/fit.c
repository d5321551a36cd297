#include <assert.h>
#include <string.h>

#include "slpn.h"

/* Takes the file to write. */
int main(int count, char **arguments) {
    SlpnNet *net, *fitted, *written;
    SlpnLog *log;
    SlpnFit measures;
    SlpnValue value;
    SlpnDiscovering small = {5, 0, 0, 0};
    SlpnDiscovery discovery;
    size_t first = 0;
    SlpnFitting fitting = {SLPN_OBJECTIVE_UEMSC, 7, 0, &first, 1};
    double given[2], found[2] = {0, -1};
    char *message;

    assert(count == 2);
    assert(slpn_net_read("examples/order-to-cash.pnml", NULL, &net, NULL) == SLPN_STATUS_OK);
    assert(slpn_log_read("examples/orders.xes", NULL, &log, NULL) == SLPN_STATUS_OK);
    assert(slpn_fit(net, log, &fitting, NULL, &fitted, &measures, NULL) == SLPN_STATUS_OK);
    assert(measures.uemsc_before < measures.uemsc_after && measures.uemsc_after <= measures.ceiling + 1e-12);
    assert(slpn_net_weights(net, given, 2) == slpn_net_weights(fitted, NULL, 0));
    slpn_net_weights(fitted, found, 1);
    assert(found[0] == given[0] && found[1] == -1);

    assert(slpn_net_write(fitted, arguments[1], NULL) == SLPN_STATUS_OK);
    assert(slpn_net_read(arguments[1], NULL, &written, NULL) == SLPN_STATUS_OK);
    assert(slpn_uemsc(written, log, NULL, &value, NULL) == SLPN_STATUS_OK && value.value == measures.uemsc_after);
    slpn_net_free(written);
    slpn_net_free(fitted);

    assert(slpn_discover(log, NULL, NULL, &fitted, &discovery, NULL) == SLPN_STATUS_OK);
    assert(discovery.uemsc > measures.uemsc_before && discovery.ignored == 0);
    slpn_net_free(fitted);
    assert(slpn_discover(log, &small, NULL, &fitted, &discovery, NULL) == SLPN_STATUS_OK);
    assert(slpn_net_weights(fitted, NULL, 0) <= 5 && discovery.ignored > 0);
    slpn_net_free(fitted);

    fitting.objective = 9;
    assert(slpn_fit(net, log, &fitting, NULL, &fitted, NULL, &message) == SLPN_STATUS_BAD_USAGE);
    assert(fitted == NULL && strstr(message, "objective") != NULL);
    slpn_message_free(message);
    slpn_net_free(net);
    slpn_log_free(log);
    return 0;
}
