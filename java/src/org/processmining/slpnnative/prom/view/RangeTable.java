package org.processmining.slpnnative.prom.view;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.ProbabilityRange;
import org.processmining.slpnnative.Robustness;

/** The result of the plug-in for uncertain weights: a range for each thing that was asked about. */
public final class RangeTable {
    private final List<String> transitionNames;
    private final Map<String, ProbabilityRange> ranges = new LinkedHashMap<>();
    private final Map<String, Robustness> verdicts = new LinkedHashMap<>();

    /** Starts without rows. */
    public RangeTable(Net net) {
        transitionNames = TransitionNames.of(net);
    }

    /** Adds a row. The verdict is null unless it is of a constraint. */
    public void add(String subject, ProbabilityRange range, Robustness verdict) {
        ranges.put(subject, range);
        if (verdict != null) {
            verdicts.put(subject, verdict);
        }
    }

    /** Returns the ranges, by specification, outcome or constraint. */
    public Map<String, ProbabilityRange> getRanges() {
        return Collections.unmodifiableMap(ranges);
    }

    /** Returns the verdicts, by constraint. */
    public Map<String, Robustness> getVerdicts() {
        return Collections.unmodifiableMap(verdicts);
    }

    /** Returns the warnings of all rows. */
    public List<String> getWarnings() {
        return ranges.values().stream()
                .flatMap(range -> range.getWarnings().stream())
                .distinct()
                .collect(Collectors.toList());
    }

    List<String> transitionNames() {
        return transitionNames;
    }

    @Override
    public String toString() {
        return verdicts.isEmpty() ? ranges.toString() : verdicts.toString();
    }
}
