package org.processmining.slpnnative.prom;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.deckfour.xes.classification.XEventClassifier;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.deckfour.xes.model.XTrace;
import org.processmining.slpnnative.PluginSupport;

/** A classifier that the user can pick, and how well it fits a net. */
final class ClassifierChoice {
    private static final int SAMPLED_EVENTS = 20_000;
    private static final String BY_NAME = "Event name";

    private final String name;
    private final Function<XEvent, String> classifier;
    private final Set<String> preview = new LinkedHashSet<>();
    private final double fit;
    private final boolean hasLabels;
    private boolean leavesLifecycleOpen;

    private ClassifierChoice(
            String name, Function<XEvent, String> classifier, List<XEvent> sample, Set<String> labels) {
        this.name = name;
        this.classifier = classifier;
        List<String> events =
                sample.stream().map(classifier).filter(Objects::nonNull).collect(Collectors.toList());
        preview.addAll(events);
        hasLabels = !labels.isEmpty();
        Set<String> spellings = new HashSet<>(labels);
        PluginSupport.spellings(labels).values().forEach(spellings::addAll);
        fit = events.stream().filter(spellings::contains).count() / Math.max(1.0, events.size());
    }

    /**
     * The usual classifiers and the log's own, starting with the one under which most events have a label
     * of the net.
     */
    static List<ClassifierChoice> ranked(XLog log, Set<String> labels) {
        List<XEvent> sample = new ArrayList<>();
        for (Iterator<XTrace> traces = log.iterator(); traces.hasNext() && sample.size() < SAMPLED_EVENTS; ) {
            traces.next().forEach(sample::add);
        }
        List<ClassifierChoice> choices = new ArrayList<>();
        choices.add(new ClassifierChoice(BY_NAME, Classifiers.ofKeys(Classifiers.NAME), sample, labels));
        choices.add(new ClassifierChoice(
                "Event name and lifecycle",
                Classifiers.ofKeys(Classifiers.NAME, Classifiers.LIFECYCLE),
                sample,
                labels));
        for (XEventClassifier own : log.getClassifiers()) {
            choices.add(new ClassifierChoice("The log's \"" + own.name() + "\"", Classifiers.of(own), sample, labels));
        }
        ClassifierChoice byName = choices.get(0);
        choices.sort(Comparator.comparingDouble(choice -> -choice.fit));
        if (Classifiers.hasSeveralStages(log)) {
            // It fits by leaving events out, so it is never the first.
            Function<XEvent, String> completed = Classifiers.only("complete", byName.classifier);
            choices.add(1, new ClassifierChoice("Event name, of complete events only", completed, sample, labels));
            if (choices.get(0) == byName && byName.hasLabels) {
                choices.add(
                        0,
                        new ClassifierChoice(
                                "Event name, of the lifecycle that fits", byName.classifier, sample, labels));
                choices.get(0).leavesLifecycleOpen = true;
            }
        }
        return choices;
    }

    /** For the end of a result's name. It is empty for the events' names. */
    String ifUnusual() {
        boolean isUsual = leavesLifecycleOpen || BY_NAME.equals(name);
        return isUsual ? "" : ", by " + Character.toLowerCase(name.charAt(0)) + name.substring(1);
    }

    boolean fitsAtAll() {
        return fit > 0;
    }

    /** Null if the analysis is to choose. */
    Function<XEvent, String> classifier() {
        return leavesLifecycleOpen ? null : classifier;
    }

    /** Of the log's first events, which is enough to tell what the classifier does. */
    Set<String> preview() {
        return preview;
    }

    Set<String> activitiesOf(XLog log) {
        return log.stream()
                .flatMap(XTrace::stream)
                .map(classifier)
                .filter(Objects::nonNull)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    @Override
    public String toString() {
        return !hasLabels
                ? name
                : String.format(
                        Locale.ROOT,
                        "%s: the net has the activity of %.0f%% of the events",
                        name,
                        Math.floor(100 * fit));
    }
}
