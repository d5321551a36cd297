/* options MODEL LOG [NAME VALUE]...: prints uEMSC, or ends with the exit status that slpn would have. */
#include <stdio.h>

#include "slpn.h"

int main(int count, char **arguments) {
    SlpnOptions *options = slpn_options_new();
    SlpnNet *net = NULL;
    SlpnLog *log = NULL;
    SlpnValue value;
    for (int at = 3; at + 1 < count; at += 2) {
        if (slpn_options_set(options, arguments[at], arguments[at + 1], NULL) != SLPN_STATUS_OK) {
            return SLPN_STATUS_BAD_USAGE;
        }
    }
    SlpnStatus status = slpn_net_read(arguments[1], options, &net, NULL);
    status = status ? status : slpn_log_read(arguments[2], options, &log, NULL);
    status = status ? status : slpn_uemsc(net, log, options, &value, NULL);
    if (status == SLPN_STATUS_OK) {
        printf("uEMSC %.12f\n", value.value);
    }
    return status;
}
