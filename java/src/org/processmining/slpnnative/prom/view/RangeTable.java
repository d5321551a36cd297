package org.processmining.slpnnative.prom.view;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.swing.JComponent;
import org.processmining.slpnnative.Message;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.ProbabilityRange;
import org.processmining.slpnnative.Robustness;

/** The result of the plug-in for uncertain weights: a range for each thing that was asked about. */
public final class RangeTable {
    private final List<String> transitionNames;
    private final Map<String, ProbabilityRange> ranges = new LinkedHashMap<>();
    private final Map<String, Robustness> verdicts = new LinkedHashMap<>();
    private final Message omission;
    private final Supplier<JComponent> plainAnswer;

    /** Starts without rows. */
    public RangeTable(Net net) {
        this(net, null, null);
    }

    /**
     * Stands for ranges that a limit has stopped. It shows why, above the answer under the net's own weights. Only the
     * desktop program gets such a table, so this is no part of the API.
     */
    public RangeTable(Net net, Message omission, Supplier<JComponent> plainAnswer) {
        transitionNames = TransitionNames.of(net);
        this.omission = omission;
        this.plainAnswer = plainAnswer;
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
        return getWarningMessages().stream().map(Message::toString).collect(Collectors.toList());
    }

    /** Returns the warnings as data. */
    public List<Message> getWarningMessages() {
        if (omission != null) {
            return Collections.singletonList(omission);
        }
        return ranges.values().stream()
                .flatMap(range -> range.getWarningMessages().stream())
                .distinct()
                .collect(Collectors.toList());
    }

    Optional<JComponent> plainAnswer() {
        return Optional.ofNullable(plainAnswer).map(Supplier::get);
    }

    List<String> transitionNames() {
        return transitionNames;
    }

    @Override
    public String toString() {
        return verdicts.isEmpty() ? ranges.toString() : verdicts.toString();
    }
}
