package org.processmining.slpnnative;

import java.util.Locale;

/**
 * What to assume where a file does not say. Immutable: each method returns a changed copy.
 */
public final class ReadOptions {
    private static final ReadOptions DEFAULTS = new ReadOptions(Settings.NONE);

    private final Settings settings;

    /** The order of the numbers in a date. */
    public enum DateOrder {
        /** 31/12/2024. */
        DMY,
        /** 12/31/2024. */
        MDY,
        /** 24/12/31. */
        YMD
    }

    /** Where the timed transitions of a PNML file get their weights from. */
    public enum Timed {
        /** An exponential distribution's parameter is the mean delay, as ProM writes it. */
        MEAN,
        /** It is the rate, as pm4py writes it. */
        RATE,
        /** The file's own weights count, whatever its distributions and its policy say. */
        WEIGHTS
    }

    /** What becomes of the final markings that a file declares. */
    public enum FinalMarkings {
        /** A case ends in one of them. A run that is stuck elsewhere has no trace. */
        KEEP,
        /** A case ends in any marking that enables nothing, as in ProM's and Ebi's conformance checks. */
        IGNORE
    }

    /** What becomes of the priorities in a file. */
    public enum Priorities {
        /** Only the enabled transitions of the highest priority can fire. */
        KEEP,
        /** The weights alone decide, as in ProM's and Ebi's conformance checks. */
        IGNORE
    }

    private ReadOptions(Settings settings) {
        this.settings = settings;
    }

    /** Returns options that leave everything to the file, or to system properties like {@code slpn.lifecycle}. */
    public static ReadOptions defaults() {
        return DEFAULTS;
    }

    /** Sets the attribute keys or CSV columns, separated by commas, or the log's classifier that makes the activity. */
    public ReadOptions withClassifier(String classifier) {
        return with(Wire.Option.CLASSIFIER, classifier);
    }

    /** Adds labels of a net that stand for silent transitions. */
    public ReadOptions withSilent(String... labels) {
        return withEach(Wire.Option.SILENT, labels);
    }

    /** Keeps only the events with these lifecycle transitions, such as {@code complete}, and those without any. */
    public ReadOptions withLifecycle(String... transitions) {
        return withEach(Wire.Option.LIFECYCLE, transitions);
    }

    /** Replaces a net's initial marking. Give the name or id of a place for each token. */
    public ReadOptions withInitial(String... places) {
        return withEach(Wire.Option.INITIAL, places);
    }

    /** Sets the name or id of the pool to read from a BPMN file that has several. */
    public ReadOptions withPool(String name) {
        return with(Wire.Option.POOL, name);
    }

    /** Sets the name or id of the BPSim scenario to read from a BPMN file that has several. */
    public ReadOptions withScenario(String name) {
        return with(Wire.Option.SCENARIO, name);
    }

    /** Sets whether a net's priorities count. */
    public ReadOptions withPriorities(Priorities use) {
        return with(Wire.Option.PRIORITIES, use.name().toLowerCase(Locale.ROOT));
    }

    /** Sets whether a net's declared final markings count. */
    public ReadOptions withFinalMarkings(FinalMarkings use) {
        return with(Wire.Option.FINAL_MARKINGS, use.name().toLowerCase(Locale.ROOT));
    }

    /** Sets the text encoding, such as {@code windows-1255}. A byte-order mark overrules it. */
    public ReadOptions withEncoding(String encoding) {
        return with(Wire.Option.ENCODING, encoding);
    }

    /** Sets the separator of a CSV file. */
    public ReadOptions withSeparator(char separator) {
        return with(Wire.Option.SEPARATOR, separator);
    }

    /** Sets whether a backslash escapes a quote in CSV, even if the file does not show that it does. */
    public ReadOptions withBackslashQuotes(boolean areEscaped) {
        return with(Wire.Option.BACKSLASH_QUOTES, areEscaped);
    }

    /** Sets the CSV column that identifies the case, or several with commas between them. */
    public ReadOptions withCaseColumn(String column) {
        return with(Wire.Option.CASE_COLUMN, column);
    }

    /** Sets the CSV column that orders events, or {@code none} for the order of the rows. */
    public ReadOptions withTimeColumn(String column) {
        return with(Wire.Option.TIME_COLUMN, column);
    }

    /** Sets the CSV column of numbers or times that orders events of the same time, or {@code none}. */
    public ReadOptions withSortingColumn(String column) {
        return with(Wire.Option.SORTING_COLUMN, column);
    }

    /** Sets whether CSV events of the same time are taken from the last row to the first. */
    public ReadOptions withReverseTies(boolean isReversed) {
        return with(Wire.Option.REVERSE_TIES, isReversed);
    }

    /** Sets whether they are taken in the order of their rows, even if those run newest first. */
    public ReadOptions withKeepTies(boolean areKept) {
        return with(Wire.Option.KEEP_TIES, areKept);
    }

    /**
     * Sets whether a log keeps the ids and times of its cases. Otherwise an analysis that needs them reads the file
     * again, which it cannot do for a stream of over 4 MB or a file that has changed.
     */
    public ReadOptions withKeepCases(boolean areKept) {
        return with(Wire.Option.KEEP_CASES, areKept);
    }

    /** Sets whether a log's warnings name the CSV columns that were used. */
    public ReadOptions withShowColumns(boolean isShown) {
        return with(Wire.Option.SHOW_COLUMNS, isShown);
    }

    /** Sets how to read CSV dates like 01/02/03. */
    public ReadOptions withDateOrder(DateOrder order) {
        return with(Wire.Option.DATE_ORDER, order.name().toLowerCase(Locale.ROOT));
    }

    /** Sets what decides among the timed transitions of PNML, in place of the file's policy. */
    public ReadOptions withTimed(Timed meaning) {
        return with(Wire.Option.TIMED, meaning.name().toLowerCase(Locale.ROOT));
    }

    private ReadOptions withEach(Wire.Option option, String[] values) {
        ReadOptions options = this;
        for (String value : values) {
            options = options.with(option, value);
        }
        return options;
    }

    private ReadOptions with(Wire.Option option, Object value) {
        return new ReadOptions(settings.with(option, value));
    }

    Settings settings() {
        return settings;
    }
}
