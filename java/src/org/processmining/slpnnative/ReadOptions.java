package org.processmining.slpnnative;

import java.util.Locale;

/**
 * What to assume where a file does not say. Immutable: each method returns a changed copy.
 *
 * <p>Messages call these by their command-line names: {@code --case-column} is {@link #withCaseColumn}.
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

    /** What the parameter of an exponential distribution in a PNML file is. */
    public enum Timed {
        /** The mean delay, as ProM writes it. */
        MEAN,
        /** The rate, as pm4py writes it. */
        RATE
    }

    private ReadOptions(Settings settings) {
        this.settings = settings;
    }

    /** Returns options that leave everything to the file. */
    public static ReadOptions defaults() {
        return DEFAULTS;
    }

    /** Sets the attribute keys or CSV columns, separated by commas, or the log's classifier that makes the activity. */
    public ReadOptions withClassifier(String classifier) {
        return with(Wire.Option.CLASSIFIER, classifier);
    }

    /** Adds labels of a net that stand for silent transitions. */
    public ReadOptions withSilent(String... labels) {
        ReadOptions options = this;
        for (String label : labels) {
            options = options.with(Wire.Option.SILENT, label);
        }
        return options;
    }

    /** Sets the text encoding, such as {@code windows-1255}. A byte-order mark overrules it. */
    public ReadOptions withEncoding(String encoding) {
        return with(Wire.Option.ENCODING, encoding);
    }

    /** Sets the separator of a CSV file. */
    public ReadOptions withSeparator(char separator) {
        return with(Wire.Option.SEPARATOR, separator);
    }

    /** Sets the CSV column that identifies the case. */
    public ReadOptions withCaseColumn(String column) {
        return with(Wire.Option.CASE_COLUMN, column);
    }

    /** Sets the CSV column that orders events, or {@code none} for the order of the rows. */
    public ReadOptions withTimeColumn(String column) {
        return with(Wire.Option.TIME_COLUMN, column);
    }

    /** Sets how to read CSV dates like 01/02/03. */
    public ReadOptions withDateOrder(DateOrder order) {
        return with(Wire.Option.DATE_ORDER, order.name().toLowerCase(Locale.ROOT));
    }

    /** Takes the weights of exponential PNML transitions from their distributions. */
    public ReadOptions withTimed(Timed meaning) {
        return with(Wire.Option.TIMED, meaning.name().toLowerCase(Locale.ROOT));
    }

    private ReadOptions with(Wire.Option option, Object value) {
        return new ReadOptions(settings.with(option, value));
    }

    Settings settings() {
        return settings;
    }
}
