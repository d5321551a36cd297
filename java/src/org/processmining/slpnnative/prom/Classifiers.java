package org.processmining.slpnnative.prom;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.deckfour.xes.classification.XEventClassifier;
import org.deckfour.xes.model.XAttribute;
import org.deckfour.xes.model.XAttributeMap;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.deckfour.xes.model.XTrace;

/** Gives events their activities as ProM does, but without making a new string for each. */
final class Classifiers {
    static final String NAME = "concept:name";
    static final String LIFECYCLE = "lifecycle:transition";

    private static final String BY_ATTRIBUTES = "org.deckfour.xes.classification.XEventAttributeClassifier";

    private static final int SAMPLED_EVENTS = 2_000;

    private Classifiers() {}

    static Function<XEvent, String> of(XEventClassifier classifier) {
        try {
            Method classify = classifier.getClass().getMethod("getClassIdentity", XEvent.class);
            if (BY_ATTRIBUTES.equals(classify.getDeclaringClass().getName())) {
                return ofKeys(classifier.getDefiningAttributeKeys());
            }
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException("this OpenXES does not have the method of its own interface", e);
        }
        return event -> Objects.requireNonNull(classifier.getClassIdentity(event), "activity");
    }

    /** Joins the values with "+", taking "" for one that is missing. The result is for one thread. */
    static Function<XEvent, String> ofKeys(String... keys) {
        return new ByKeys(keys);
    }

    /** Returns a classifier like this for another thread, unless it is the user's own code. */
    static Optional<Function<XEvent, String>> twinOf(Function<XEvent, String> classifier) {
        return classifier instanceof ByKeys ? Optional.of(new ByKeys(((ByKeys) classifier).keys)) : Optional.empty();
    }

    /** Gives null for an event with another lifecycle than these, which have commas between them. */
    static Function<XEvent, String> only(String lifecycles, Function<XEvent, String> classify) {
        Set<String> kept = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        kept.addAll(Arrays.asList(lifecycles.split(" *, *")));
        kept.add("");
        return event -> kept.contains(lifecycleOf(event)) ? classify.apply(event) : null;
    }

    /** Whether some of the first events are not complete ones. */
    static boolean hasSeveralStages(XLog log) {
        Function<XEvent, String> completed = only("complete", event -> "");
        return log.stream()
                .flatMap(XTrace::stream)
                .limit(SAMPLED_EVENTS)
                .map(completed)
                .anyMatch(Objects::isNull);
    }

    /** Empty if it has none. */
    static String lifecycleOf(XEvent event) {
        return value(event.getAttributes(), LIFECYCLE);
    }

    private static String value(XAttributeMap attributes, String key) {
        XAttribute attribute = attributes.get(key);
        return attribute == null ? "" : attribute.toString();
    }

    private static final class ByKeys implements Function<XEvent, String> {
        private final String[] keys;
        private final String onlyKey;
        private final Joined root = new Joined(null);

        ByKeys(String[] keys) {
            this.keys = keys;
            this.onlyKey = keys.length == 1 ? keys[0] : null;
        }

        @Override
        public String apply(XEvent event) {
            return onlyKey != null ? value(event.getAttributes(), onlyKey) : joined(event.getAttributes());
        }

        private String joined(XAttributeMap attributes) {
            Joined joined = root;
            for (String key : keys) {
                joined = joined.then(value(attributes, key));
            }
            return joined == root ? "" : joined.text;
        }
    }

    /** The values so far as one string, with the ways in which they have gone on before. */
    private static final class Joined {
        private final String text;
        private final Map<String, Joined> longer = new HashMap<>();

        Joined(String text) {
            this.text = text;
        }

        Joined then(String value) {
            Joined next = longer.get(value);
            if (next == null) {
                next = new Joined(text == null ? value : text + "+" + value);
                longer.put(value, next);
            }
            return next;
        }
    }
}
