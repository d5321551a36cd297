package org.processmining.slpnnative.prom.view;

import org.processmining.slpnnative.Activities;
import org.processmining.slpnnative.Significance;

/** Whether a net behaves like a log, in a few words with their reason. It grows surer as the findings come in. */
final class Answer {
    /** At or below this p-value, chance does not explain the log's uEMSC. */
    private static final double SIGNIFICANT = 0.05;
    /** If even a right net scores less, nearly every case is its own variant, and uEMSC can tell nothing. */
    private static final double LEAST_TELLING = 0.01;
    /** With more of the net's runs not followed, a large difference could be hidden in the bounds. */
    private static final double MUCH_UNFOLLOWED = 0.01;

    final String words;
    final String reason;

    private Answer(String words, String reason) {
        this.words = words;
        this.reason = reason;
    }

    /** Either finding is null while it is not known. */
    static Answer of(Activities activities, Significance chance) {
        boolean isOtherProcess = chance != null && isOtherProcess(chance);
        if (activities != null && activities.getFarOffExample().isPresent()) {
            String example = activities.getFarOffExample().get();
            return new Answer(
                    "No, it is far off in places.",
                    capitalised(example)
                            + ". Where the table's numbers agree, an activity is as frequent as in the log, but may"
                            + " still be in the wrong place.");
        }
        if (activities == null || unfollowed(activities) > MUCH_UNFOLLOWED) {
            String open =
                    "How often the net does each activity is not known" + (activities == null ? " yet." : " closely.");
            return isOtherProcess
                    ? new Answer("Not in its whole cases.", "They differ by more than chance explains. " + open)
                    : new Answer("That is still open.", open);
        }
        double gap = activities.getRows().stream()
                .mapToDouble(row -> Math.max(
                        row.getNetCases().getUpper() - row.getLogCases(),
                        row.getLogCases() - row.getNetCases().getLower()))
                .max()
                .orElse(0);
        String shares = "Each activity's share of the cases is within " + Numbers.brief(Math.ceil(1000 * gap) / 10)
                + " percentage points of the log's.";
        if (isOtherProcess) {
            return new Answer(
                    "In its activities yes, in whole cases no.",
                    shares + " But whole cases, with their order of events, differ by more than chance explains.");
        }
        if (chance == null || chance.getTypical() < LEAST_TELLING) {
            String open = chance == null
                    ? " Whole cases are not tested yet."
                    : " Whole cases vary too much for a log of this size to test them.";
            return new Answer("In its activities, yes.", shares + open);
        }
        return new Answer(
                "Yes, as far as this log can tell.", shares + " Whole cases differ no more than chance explains.");
    }

    static boolean isOtherProcess(Significance chance) {
        return chance.getPValue() <= SIGNIFICANT;
    }

    static double unfollowed(Activities activities) {
        return activities.getEnding().getUpper() - activities.getEnding().getLower();
    }

    private static String capitalised(String text) {
        return Character.toUpperCase(text.charAt(0)) + text.substring(1);
    }
}
