package org.processmining.slpnnative.prom.view;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.EventLog;

/** The log in ProM's workspace that a result is about, with its single cases. This is no part of the API. */
public abstract class CaseLog {
    /** A result compares by identity. */
    private static final Map<ConformanceResult, CaseLog> BY_RESULT = Collections.synchronizedMap(new WeakHashMap<>());

    /** For the plug-ins. */
    protected CaseLog() {}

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
