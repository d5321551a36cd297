package org.processmining.slpnnative.prom;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.deckfour.xes.extension.std.XConceptExtension;
import org.deckfour.xes.factory.XFactoryNaiveImpl;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.deckfour.xes.model.XTrace;
import org.processmining.slpnnative.CancelledException;

/** Makes ProM's logs. */
final class XLogs {
    private XLogs() {}

    /** Has copies of the traces at these positions. */
    static XLog part(XLog whole, int[] positions, String name) {
        XLog part = new XFactoryNaiveImpl().createLog();
        whole.getAttributes().forEach(part.getAttributes()::put);
        // The name is an attribute that both would otherwise share.
        part.getAttributes().remove(Classifiers.NAME);
        XConceptExtension.instance().assignName(part, name);
        part.getExtensions().addAll(whole.getExtensions());
        part.getClassifiers().addAll(whole.getClassifiers());
        part.getGlobalTraceAttributes().addAll(whole.getGlobalTraceAttributes());
        part.getGlobalEventAttributes().addAll(whole.getGlobalEventAttributes());
        Arrays.stream(positions)
                .forEach(position -> part.add((XTrace) whole.get(position).clone()));
        return part;
    }

    /** Throws if it is cancelled. */
    static XLog of(List<List<String>> traces, String name, BooleanSupplier isCancelled) {
        XFactoryNaiveImpl factory = new XFactoryNaiveImpl();
        XConceptExtension concept = XConceptExtension.instance();
        XLog log = factory.createLog();
        log.getExtensions().add(concept);
        concept.assignName(log, name);
        for (List<String> activities : traces) {
            if (isCancelled.getAsBoolean()) {
                throw new CancelledException();
            }
            XTrace trace = factory.createTrace();
            concept.assignName(trace, Integer.toString(log.size() + 1));
            for (String activity : activities) {
                XEvent event = factory.createEvent();
                concept.assignName(event, activity);
                trace.add(event);
            }
            log.add(trace);
        }
        return log;
    }
}
