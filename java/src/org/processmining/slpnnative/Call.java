package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.logging.Level;
import java.util.logging.Logger;

/** One call into the native library: its request, the questions that come back, and its reply. */
final class Call {
    private static final Logger LOGGER =
            Logger.getLogger(Call.class.getPackage().getName());
    /** By the number of a level in Rust's log crate. */
    private static final Level[] LEVELS = {Level.OFF, Level.SEVERE, Level.WARNING, Level.INFO, Level.FINE, Level.FINER};

    private final MessageWriter request = new MessageWriter();
    private final Options options;
    /** The native method holds this call, so these cannot be collected while it runs. */
    private final List<Handle> handles = new ArrayList<>();

    private final Map<String, BiConsumer<MessageReader, MessageWriter>> responders = new HashMap<>();
    private Throwable failure;

    Call(String operation) {
        this(operation, Options.defaults(), Settings.NONE);
    }

    Call(String operation, Options options) {
        this(operation, options, ReadOptions.defaults());
    }

    Call(String operation, Options options, ReadOptions format) {
        this(
                operation,
                options,
                Settings.fromSystemProperties().with(options.settings()).with(format.settings()));
    }

    private Call(String operation, Options options, Settings settings) {
        this.options = options;
        request.text(operation);
        settings.writeTo(request);
        respondTo("proceed", this::proceed);
    }

    MessageWriter request() {
        return request;
    }

    Call add(Handle handle) {
        request.longInteger(handle.number());
        handles.add(handle);
        return this;
    }

    void respondTo(String question, BiConsumer<MessageReader, MessageWriter> responder) {
        responders.put(question, responder);
    }

    /** Returns the body of the reply, or throws what went wrong. */
    MessageReader send() {
        Native.ensureLoaded();
        return exchange();
    }

    MessageReader exchange() {
        byte[] bytes = Native.call(this, request.toBytes());
        if (bytes == null) {
            throw new SlpnException("the native library could not hand over its reply, which may be larger than 2 GB");
        }
        MessageReader reply = new MessageReader(bytes);
        for (int records = reply.integer(); records > 0; records--) {
            LOGGER.logp(LEVELS[reply.integer()], LOGGER.getName(), null, reply.text());
        }
        if (failure != null) {
            throw Call.<RuntimeException>rethrow(failure);
        }
        String status = reply.text();
        if ("ok".equals(status)) {
            return reply;
        }
        throw exception(status, reply.text(), reply);
    }

    private static SlpnException exception(String status, String message, MessageReader details) {
        switch (status) {
            case "input":
                return new InvalidInputException(
                        message, details.optional(details::text), details.longInteger(), details.longInteger());
            case "io":
                return new FileAccessException(message);
            case "limit":
                return new LimitExceededException(message, details.optional(details::bounds));
            case "livelock":
                return new LivelockException(message, details.real());
            case "cancelled":
                return new CancelledException();
            default:
                return new SlpnException(message);
        }
    }

    /** The user's code gets back the very exception that it threw, checked or not. */
    @SuppressWarnings("unchecked")
    private static <T extends Throwable> T rethrow(Throwable thrown) throws T {
        throw (T) thrown;
    }

    /** Called by the native library, on the calling thread. Null tells it to stop. */
    byte[] answer(byte[] question) {
        try {
            MessageReader reader = new MessageReader(question);
            MessageWriter answer = new MessageWriter();
            responders.get(reader.text()).accept(reader, answer);
            return answer.toBytes();
        } catch (Throwable thrown) {
            failure = thrown;
            return null;
        }
    }

    private void proceed(MessageReader question, MessageWriter answer) {
        options.listener().onProgress(Phase.values()[question.integer()], question.real());
        if (Thread.currentThread().isInterrupted() || options.canceller().getAsBoolean()) {
            throw new CancelledException();
        }
    }
}
