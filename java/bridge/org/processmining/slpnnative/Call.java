package org.processmining.slpnnative;

import java.util.List;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;

/** One call into the native library: its request, the questions that come back, and its reply. */
final class Call implements Wire.Answers {
    private static final Logger LOGGER =
            Logger.getLogger(Call.class.getPackage().getName());

    private static final Level[] LEVELS = {Level.SEVERE, Level.WARNING, Level.INFO, Level.FINE, Level.FINE};

    private final Options options;
    private final Settings settings;
    /** The native method holds this call, so the request's handles cannot be collected while it runs. */
    private final MessageWriter request = new MessageWriter();

    private boolean loadsLibrary = true;
    private Semantics semantics;
    private NumberedAutomaton<?> automaton;
    private Throwable failure;

    Call() {
        this(Options.defaults(), Settings.NONE);
    }

    Call(Options options) {
        this(options, Settings.ofSystemLimits().with(options.settings()));
    }

    Call(Options options, ReadOptions format) {
        this(options, forReading(options.settings().with(format.settings())));
    }

    private Call(Options options, Settings settings) {
        this.options = options;
        this.settings = settings;
    }

    private static Settings forReading(Settings given) {
        return Settings.ofSystemLimits().with(Settings.ofSystemReading(given)).with(given);
    }

    /** For a net that is in memory already, which no system property is about. */
    static Call withOnly(ReadOptions format) {
        return new Call(Options.defaults(), format.settings());
    }

    /** For the command line, which applies the system properties itself. */
    static Call withOnly(Options options) {
        return new Call(options, options.settings());
    }

    /** For the call that loading itself makes. */
    static Call whileLoading() {
        Call call = new Call();
        call.loadsLibrary = false;
        return call;
    }

    void answerWith(Semantics own) {
        semantics = own;
    }

    void answerWith(Automaton<?> own) {
        automaton = new NumberedAutomaton<>(own);
    }

    MessageWriter begin(int operation) {
        new Wire.Header(operation, LOGGER.isLoggable(Level.FINE), settings.toList()).write(request);
        return request;
    }

    /** Returns the body of the reply, or throws what went wrong. */
    MessageReader send(MessageWriter message) {
        if (loadsLibrary) {
            Native.ensureLoaded();
        }
        try {
            return exchange(message);
        } catch (InvalidInputException refusal) {
            // Another thread may have closed an argument since it was written.
            message.requireOpenHandles();
            throw refusal;
        }
    }

    private MessageReader exchange(MessageWriter message) {
        byte[] bytes = Native.call(this, message.toBytes());
        if (bytes == null) {
            throw new LimitExceededException(
                    Message.of("Java's heap has no room for the result; raise it with -Xmx"), Limit.JAVA_HEAP, null);
        }
        MessageReader reply = new MessageReader(bytes);
        Wire.Status status = new Wire.Status(reply);
        for (Wire.LogRecord record : status.records) {
            LOGGER.logp(LEVELS[record.level - 1], LOGGER.getName(), null, record.text);
        }
        if (failure != null) {
            throw Call.<RuntimeException>rethrow(failure);
        }
        if (status.failure != null) {
            reply.finish();
            throw exception(status.failure);
        }
        return reply.forgettingTexts();
    }

    private static SlpnException exception(Wire.Failure failure) {
        switch (failure.kind) {
            case INPUT:
                return new InvalidInputException(failure.message, failure.file, failure.line, failure.column);
            case IO:
                return new FileAccessException(failure.message.toString());
            case LIMIT:
                return new LimitExceededException(failure.message, failure.limit, failure.reached);
            case LIVELOCK:
                return new LivelockException(failure.message, failure.livelock);
            case CANCELLED:
                return new CancelledException();
            default:
                return new SlpnException(failure.message);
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
            MessageWriter answer = new MessageWriter();
            Wire.answer(this, new MessageReader(question), answer);
            return answer.toBytes();
        } catch (Throwable thrown) {
            failure = thrown;
            return null;
        }
    }

    @Override
    public void proceed(Phase phase, double fraction) {
        options.listener().onProgress(phase, fraction);
        if (Thread.currentThread().isInterrupted() || options.canceller().getAsBoolean()) {
            throw new CancelledException();
        }
    }

    @Override
    public List<Wire.MoveData> moves(byte[] marking) {
        return Lists.map(
                Objects.requireNonNull(semantics.getMoves(marking), "the moves of a marking"), Semantics.Move::data);
    }

    @Override
    public int initialState() {
        return automaton.initialState();
    }

    @Override
    public Integer step(int state, String activity) {
        return automaton.step(state, activity);
    }

    @Override
    public boolean accepts(int state) {
        return automaton.accepts(state);
    }
}
