package org.processmining.slpnnative.prom;

import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ForkJoinTask;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.deckfour.xes.model.XTrace;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.EventLogBuilder;

/**
 * Shares the reading of a log among threads. The caller takes parts from the front and its helpers from the back,
 * so all end together, and the variants keep their order wherever they meet.
 */
final class LogParts {
    /** With fewer the threads wait for each other, and with more the merging costs more. */
    private static final int PARTS = 32;

    private static final int EVENTS_WORTH_A_THREAD = 10_000;
    private static final int MOST_THREADS = 4;
    private static final int PROCESSORS = Runtime.getRuntime().availableProcessors();

    private final XLog log;
    private final int count;
    private final Deque<Integer> unread = new ConcurrentLinkedDeque<>();
    private final SortedMap<Integer, EventLogBuilder> readByHelpers = new ConcurrentSkipListMap<>();
    private volatile boolean isOver;

    LogParts(XLog log) {
        this.log = log;
        count = Math.min(PARTS, log.size());
        for (int index = 0; index < count; index++) {
            unread.add(index);
        }
    }

    /** Only OpenXES's plain classes are known to be safe on several threads. */
    static int threadsFor(XLog log) {
        if (!isPlain(log, "XLogImpl")) {
            return 1;
        }
        int stride = 1 + log.size() / PARTS;
        // An estimate, in which the middle trace of each stride stands for all of it.
        long events = 0;
        for (int index = stride / 2; index < log.size(); index += stride) {
            XTrace trace = log.get(index);
            if (!isPlain(trace, "XTraceImpl") || !trace.isEmpty() && !isPlain(trace.get(0), "XEventImpl")) {
                return 1;
            }
            events += (1L + trace.size()) * stride;
        }
        int asked = Integer.getInteger("slpn.threads", 0);
        int allowed = Math.min(MOST_THREADS, asked > 0 ? asked : PROCESSORS);
        return (int) Math.max(1, Math.min(allowed, events / EVENTS_WORTH_A_THREAD));
    }

    private static boolean isPlain(Object part, String name) {
        return part.getClass().getName().equals("org.deckfour.xes.model.impl." + name);
    }

    /** The classifier must have twins. No helper reads on once this ends, as the caller may then change the log. */
    void read(Function<XEvent, String> classify, BooleanSupplier isCancelled, int threads, EventLogBuilder all) {
        TraceReader own = new TraceReader(classify, false, isCancelled);
        List<ForkJoinTask<?>> helpers = new ArrayList<>();
        // Taken before any helper starts, so that its lifecycles are always read.
        Integer first = unread.pollFirst();
        try {
            while (helpers.size() < threads - 1) {
                helpers.add(ForkJoinTask.adapt(() -> help(classify)).fork());
            }
            for (Integer index = first; index != null; index = unread.pollFirst()) {
                own.read(part(index), index == 0, all);
            }
            helpers.forEach(ForkJoinTask::join);
            readByHelpers.values().forEach(all::addAll);
        } finally {
            isOver = true;
            helpers.forEach(ForkJoinTask::quietlyJoin);
        }
    }

    private void help(Function<XEvent, String> classify) {
        TraceReader reader = new TraceReader(Classifiers.twinOf(classify).get(), false, () -> isOver);
        for (Integer index = unread.pollLast(); index != null; index = unread.pollLast()) {
            EventLogBuilder builder = EventLog.builder();
            reader.read(part(index), false, builder);
            readByHelpers.put(index, builder);
        }
    }

    private List<XTrace> part(int index) {
        return log.subList(startOf(index), startOf(index + 1));
    }

    private int startOf(int index) {
        return (int) ((long) index * log.size() / count);
    }
}
