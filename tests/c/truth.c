#include <assert.h>
#include <string.h>

#include "slpn.h"

static double worst_gap(const SlpnNet *net, const SlpnLog *log) {
    SlpnActivities table;
    assert(slpn_activities(net, log, NULL, &table, NULL) == SLPN_STATUS_OK);
    assert(table.exact && table.row_count == 7 && strlen(table.rows[6].activity) > 0);
    assert(table.firing_count == slpn_net_weights(net, NULL, 0) && table.firings[0].lower == 1);
    double gap = table.rows[0].log_cases - table.rows[0].net_cases.lower;
    slpn_storage_free(table.storage);
    return gap < 0 ? -gap : gap;
}

int main(void) {
    SlpnNet *net, *fitted;
    SlpnLog *log;
    SlpnAlignment alignment;
    SlpnAlignments all;
    SlpnEmsc moved;
    SlpnEmscCosts costs;
    SlpnSignificance tested;
    SlpnTesting testing = {19, 0, {0, 0}};
    SlpnFitting fitting = {SLPN_OBJECTIVE_ALIGNED, 0, 0, NULL, 0};
    const char *trace[] = {"open", "nonsense"};

    assert(slpn_net_read("examples/order-to-cash.pnml", NULL, &net, NULL) == SLPN_STATUS_OK);
    assert(slpn_log_read("examples/orders.xes", NULL, &log, NULL) == SLPN_STATUS_OK);
    assert(slpn_align(net, trace, 2, NULL, &alignment, NULL) == SLPN_STATUS_OK);
    assert(alignment.edits == 1 && alignment.least_edits == 1 && alignment.likeliest);
    assert(alignment.steps[0].kind == SLPN_STEP_KIND_MATCHED && alignment.steps[0].transition == 0);
    assert(alignment.steps[1].kind == SLPN_STEP_KIND_SKIPPED && strcmp(alignment.steps[1].activity, "nonsense") == 0);
    assert(alignment.step_count > 2 && alignment.steps[2].activity == NULL);
    slpn_storage_free(alignment.storage);
    assert(slpn_align(net, NULL, 2, NULL, &alignment, NULL) == SLPN_STATUS_BAD_USAGE);

    assert(slpn_alignments(net, log, NULL, &all, NULL) == SLPN_STATUS_OK);
    assert(all.edits.lower > 0 && all.edits.lower == all.edits.upper && all.unaligned == 0);
    assert(all.activity_count > 0 && all.activities[0].skipped + all.activities[0].added > 0);
    slpn_storage_free(all.storage);

    assert(slpn_fit(net, log, &fitting, NULL, &fitted, NULL, NULL) == SLPN_STATUS_OK);
    assert(worst_gap(fitted, log) < worst_gap(net, log) / 2);
    assert(slpn_emsc(fitted, log, 0, 0, NULL, &moved, NULL) == SLPN_STATUS_OK);
    assert(moved.certain && 0.93 < moved.lower && moved.upper - moved.lower <= 0.005 && moved.upper < 1);
    assert(slpn_emsc(fitted, log, -1, 0, NULL, &moved, NULL) == SLPN_STATUS_BAD_INPUT);
    assert(slpn_emsc_of_logs(log, log, NULL, &moved, NULL) == SLPN_STATUS_OK && moved.value > 1 - 1e-12);
    assert(slpn_emsc_explained(net, log, 0, 0, NULL, &moved, &costs, NULL) == SLPN_STATUS_OK);
    assert(costs.move_count > 0 && costs.moves[0].length == 6 && costs.moves[0].distance > 0.8);
    assert(strcmp(costs.moves[0].first[0], "open") == 0 && costs.moves[0].first[1] == NULL);
    assert(strcmp(costs.moves[0].second[1], "finalize") == 0);
    assert(costs.activity_count > 0 && costs.activities[0].in_first + costs.activities[0].in_second > 0);
    slpn_storage_free(costs.storage);
    assert(slpn_emsc_of_logs_explained(log, log, NULL, &moved, &costs, NULL) == SLPN_STATUS_OK);
    assert(costs.move_count == 0);
    slpn_storage_free(costs.storage);
    assert(slpn_test_uemsc(net, log, &testing, NULL, &tested, NULL) == SLPN_STATUS_OK);
    assert(tested.p_value == 0.05 && tested.observed < tested.typical);
    assert(slpn_test_emsc(log, log, &testing, NULL, &tested, NULL) == SLPN_STATUS_OK && tested.p_value == 1);
    slpn_storage_free(NULL);
    slpn_net_free(fitted);
    slpn_net_free(net);
    slpn_log_free(log);
    return 0;
}
