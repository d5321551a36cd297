package org.processmining.slpnnative;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An event log, as its variants and how often they occur. Prepare it once and use it with any nets. */
public final class EventLog implements AutoCloseable {
    private final Handle handle;
    private final long traceCount;
    private final long eventCount;
    private final List<Message> warnings;
    private final Map<String, List<String>> columns = new LinkedHashMap<>();
    private final VariantTable variants;

    EventLog(Wire.LogReply reply, Wire.LogData data) {
        handle = new Handle(reply.number, "log");
        traceCount = reply.traces;
        eventCount = reply.events;
        warnings = reply.warnings;
        reply.columns.forEach(column -> columns.put(column.role, column.names));
        variants = new VariantTable(data);
    }

    static EventLog build(Wire.LogData data) {
        Wire.BuiltLog built = Wire.buildLog(new Call(), data);
        return new EventLog(built.log, built.data == null ? data : built.data);
    }

    private static EventLog read(Wire.Input input, ReadOptions format, Options options) {
        Wire.LogWithData reply = Wire.readLog(new Call(options, format), input);
        return new EventLog(reply.log, reply.data);
    }

    /** Returns a builder with no traces. */
    public static EventLogBuilder builder() {
        return new EventLogBuilder();
    }

    /** Reads XES, MXML, CSV or {@code .slang}, plain, gzipped or zipped. */
    public static EventLog read(Path file) {
        return read(file, ReadOptions.defaults(), Options.defaults());
    }

    /** Reads XES, MXML, CSV or {@code .slang}, plain, gzipped or zipped. */
    public static EventLog read(Path file, ReadOptions format, Options options) {
        return read(Inputs.of(file), format, options);
    }

    /** Reads a stream into memory and from there, without closing it. Messages call it by the given name. */
    public static EventLog read(InputStream stream, String name, ReadOptions format, Options options) {
        return read(Inputs.of(stream, name), format, options);
    }

    /** Writes the variants as {@code .slang}. An existing file is replaced only by a complete one. */
    public void writeSlang(Path file) {
        Wire.writeSlang(new Call(), handle, Inputs.output(file));
    }

    /** Returns the number of traces. In a log given as probabilities, each variant counts once. */
    public long getTraceCount() {
        return traceCount;
    }

    /** Returns the number of events in those traces. */
    public long getEventCount() {
        return eventCount;
    }

    /** Returns the number of distinct traces. */
    public int getVariantCount() {
        return variants.size();
    }

    /** Returns the distinct activities in order of first appearance. */
    public List<String> getActivities() {
        return variants.activities();
    }

    /**
     * Returns the CSV columns that were used, under {@code case}, {@code activity}, {@code time}, {@code sorting} and
     * {@code lifecycle}. It is empty for any other log.
     */
    public Map<String, List<String>> getColumns() {
        return Collections.unmodifiableMap(columns);
    }

    /** Returns what was assumed or ignored while reading the log. */
    public List<String> getWarnings() {
        return Lists.map(warnings, Message::toString);
    }

    /** Returns the warnings as data. */
    public List<Message> getWarningMessages() {
        return warnings;
    }

    /** Frees the native memory, as soon as the calls that are using it have ended. */
    @Override
    public void close() {
        handle.close();
    }

    Handle handle() {
        return handle;
    }

    VariantTable variants() {
        return variants;
    }
}
