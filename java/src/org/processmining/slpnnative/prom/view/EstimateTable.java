package org.processmining.slpnnative.prom.view;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.processmining.slpnnative.Message;
import org.processmining.slpnnative.Simulated;

/** The result of the plug-in that estimates by simulation. */
public final class EstimateTable {
    private final Map<String, Simulated> estimates;

    /** Takes at least one estimate. */
    public EstimateTable(Map<String, Simulated> estimates) {
        this.estimates = Collections.unmodifiableMap(new LinkedHashMap<>(estimates));
    }

    /** Returns the estimates, by specification or outcome. */
    public Map<String, Simulated> getEstimates() {
        return estimates;
    }

    /** Returns the warnings of all of them. */
    public List<String> getWarnings() {
        return getWarningMessages().stream().map(Message::toString).collect(Collectors.toList());
    }

    /** Returns the warnings as data. */
    public List<Message> getWarningMessages() {
        return estimates.values().stream()
                .flatMap(own -> own.getWarningMessages().stream())
                .distinct()
                .collect(Collectors.toList());
    }

    @Override
    public String toString() {
        return estimates.toString();
    }
}
