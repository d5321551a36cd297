package org.processmining.slpnnative.prom.view;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.ReportOptions;
import org.processmining.slpnnative.Slpn;

/** The log in ProM's workspace that a result is about, with its single cases. This is no part of the API. */
public abstract class CaseLog {
    /** A result compares by identity. */
    private static final Map<ConformanceResult, CaseLog> BY_RESULT = Collections.synchronizedMap(new WeakHashMap<>());

    private final String name;
    private boolean isSourceOfNet;

    /** For the plug-ins. The name is null if the log has none. */
    protected CaseLog(String name) {
        this.name = name;
    }

    /** Writes the report on a result, with the cases of the log behind it if there is one. */
    public static void writeReport(ConformanceResult result, Path file) {
        Optional<CaseLog> behind = of(result);
        ReportOptions plain = ReportOptions.defaults().withNetFromLog(isSourceOfNet(result));
        ReportOptions asked =
                behind.map(own -> own.name).map(plain::withLogName).orElse(plain);
        try (Net net = result.openNet();
                EventLog log = behind.map(CaseLog::openWithCases).orElseGet(result::openLog)) {
            Slpn.writeReport(net, log, file, asked);
        }
    }

    /** Notes that the result's net was discovered from this log, or fitted to it. */
    public final void markAsSourceOfNet() {
        isSourceOfNet = true;
    }

    static boolean isSourceOfNet(ConformanceResult result) {
        return of(result).filter(own -> own.isSourceOfNet).isPresent();
    }

    /** Returns the log behind a result, if one of the plug-ins has made that. */
    public static Optional<CaseLog> of(ConformanceResult result) {
        return Optional.ofNullable(BY_RESULT.get(result));
    }

    /** Makes this the log behind a result, and returns that. */
    public final ConformanceResult behind(ConformanceResult result) {
        BY_RESULT.put(result, this);
        return result;
    }

    /** Returns it with the ids and times of its cases. The caller closes it. */
    public abstract EventLog openWithCases();

    /** Adds a log of the cases at these positions to the workspace, and returns its name. */
    public abstract String publish(PluginContext context, int[] positions);
}
