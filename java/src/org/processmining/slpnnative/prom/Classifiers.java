package org.processmining.slpnnative.prom;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.deckfour.xes.classification.XEventClassifier;
import org.deckfour.xes.model.XAttribute;
import org.deckfour.xes.model.XAttributeMap;
import org.deckfour.xes.model.XEvent;

/** Gives events their activities as ProM does, but without making a new string for each. */
final class Classifiers {
    static final String NAME = "concept:name";
    static final String LIFECYCLE = "lifecycle:transition";

    private static final String BY_ATTRIBUTES = "org.deckfour.xes.classification.XEventAttributeClassifier";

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
        return classifier::getClassIdentity;
    }

    /** Joins the values with "+", taking "" for one that is missing. The result is for one thread. */
    static Function<XEvent, String> ofKeys(String... keys) {
        if (keys.length == 1) {
            String key = keys[0];
            return event -> value(event.getAttributes(), key);
        }
        Joined root = new Joined(null);
        return event -> {
            XAttributeMap attributes = event.getAttributes();
            Joined joined = root;
            for (String key : keys) {
                joined = joined.then(value(attributes, key));
            }
            return joined == root ? "" : joined.text;
        };
    }

    private static String value(XAttributeMap attributes, String key) {
        XAttribute attribute = attributes.get(key);
        return attribute == null ? "" : attribute.toString();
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
