package org.processmining.slpnnative.prom;

import java.util.Collections;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.prom.view.CaseLog;

/** One of ProM's logs under a classifier. Most analyses take only its variants, which are quicker to get. */
final class LogReading extends CaseLog {
    private final XLog log;
    private final String name;
    /** Null for the events' names, to which an analysis may add their lifecycles. */
    private Function<XEvent, String> classifier;

    LogReading(PluginContext context, XLog log, Function<XEvent, String> classifier) {
        super(Workspace.wholeNameOf(context, log).orElse(null));
        this.log = log;
        this.name = Workspace.nameOf(context, log);
        this.classifier = classifier;
    }

    /** With the times of its cases if they are wanted and it has any. */
    EventLog open(PluginContext context, boolean wantsTimes) {
        return convert(wantsTimes && TraceReader.hasTimes(log), context.getProgress()::isCancelled);
    }

    /** Without a classifier, it keeps the one that fits best if no event's name is a label of the net. */
    EventLog openFor(PluginContext context, NetSource net, boolean wantsTimes) {
        EventLog first = open(context, wantsTimes);
        if (classifier != null || !Collections.disjoint(net.activities(), first.getActivities())) {
            return first;
        }
        ClassifierChoice best = ClassifierChoice.ranked(log, net.labels()).get(0);
        if (!best.fitsAtAll() || best.classifier() == null) {
            return first;
        }
        first.close();
        context.log("Classifier: " + best);
        classifier = best.classifier();
        return open(context, wantsTimes);
    }

    /** A classifier is for one thread at a time. */
    private synchronized EventLog convert(boolean withCases, BooleanSupplier isCancelled) {
        return classifier == null
                ? LogConverter.convertForAnyNet(log, withCases, isCancelled)
                : LogConverter.convert(log, classifier, withCases, isCancelled);
    }

    @Override
    public EventLog openWithCases() {
        return convert(true, () -> false);
    }

    @Override
    public String publish(PluginContext context, int[] positions) {
        String title = (positions.length == 1 ? "1 case of " : positions.length + " cases of ") + name;
        Workspace.addFromView(context, title, XLogs.part(log, positions, title), XLog.class);
        return title;
    }
}
