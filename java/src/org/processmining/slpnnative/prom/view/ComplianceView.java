package org.processmining.slpnnative.prom.view;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.processmining.slpnnative.ComplianceResult;
import org.processmining.slpnnative.PluginSupport.Numbers;

/** The verdict on each constraint, and the scenarios. */
final class ComplianceView {
    private ComplianceView() {}

    static JComponent of(ComplianceResult result) {
        List<ComplianceResult.Verdict> verdicts = result.getVerdicts();
        TableBuilder<ComplianceResult.Verdict> constraints = new TableBuilder<>(verdicts)
                .word("Verdict", verdict -> Status.of(verdict).ordinal(), verdict -> Status.of(verdict).text)
                .probability(ComplianceResult.Verdict::getBounds, ComplianceResult.Verdict::isExact)
                .logShare(ComplianceResult.Verdict::getLogShare)
                .word(
                        "Required",
                        ComplianceResult.Verdict::getBound,
                        verdict -> verdict.getOperator().getSymbol() + " " + Numbers.number(verdict.getBound()))
                .text("Constraint", ComplianceResult.Verdict::getConstraint);
        String side = LogShares.respondent(verdicts.stream().map(ComplianceResult.Verdict::getLogShare));
        String caption = "The probability that each constraint is true in a case of the " + side + ". "
                + distance(result) + LogShares.summary(verdicts.stream().map(ComplianceResult.Verdict::getLogShare));
        JPanel tables = Style.stacked(constraints.build().captioned(caption, "constraints"));
        if (!result.getScenarios().isEmpty()) {
            tables.add(new TableBuilder<>(result.getScenarios())
                    .bar("Probability", ComplianceResult.Scenario::getProbability)
                    .text("Constraints that are false in these cases", scenario -> violated(scenario, verdicts))
                    .build()
                    .captioned(
                            "The " + side
                                    + "'s cases, grouped by which constraints are false in them. That need not be a"
                                    + " fault: a rule may ask for a constraint to be rare.",
                            "scenarios"));
        }
        return Style.page(headline(result, side), result.getWarningMessages(), tables);
    }

    private static String headline(ComplianceResult result, String side) {
        List<ComplianceResult.Verdict> verdicts = result.getVerdicts();
        long failed = verdicts.stream()
                .filter(verdict -> Status.of(verdict) == Status.FAILS)
                .count();
        if (failed > 0) {
            return "The " + side + " fails " + failed + " of " + verdicts.size() + " constraints";
        }
        return result.complies() ? "The " + side + " complies" : "Compliance is undecided";
    }

    private static String violated(ComplianceResult.Scenario scenario, List<ComplianceResult.Verdict> verdicts) {
        String violated = IntStream.range(0, verdicts.size())
                .filter(index -> !scenario.getHolds().get(index))
                .mapToObj(index -> verdicts.get(index).getConstraint())
                .collect(Collectors.joining("; "));
        return violated.isEmpty() ? "(none: all are true)" : violated;
    }

    private static String distance(ComplianceResult result) {
        if (result.getDistance().isPresent()) {
            return "The distance to compliance is "
                    + Numbers.number(result.getDistance().getAsDouble())
                    + ", and lower is better. It is the share of cases that would have to change, times the share of"
                    + " the constraints that would change in them.";
        }
        return result.getReasonNotComputedMessage()
                .map(reason -> "The distance to compliance was not computed: " + Advice.word(reason) + ".")
                .orElse("The constraints cannot be met together, by any net.");
    }

    /** In the order in which the table sorts them. */
    private enum Status {
        FAILS("FAILS"),
        UNDECIDED("undecided"),
        HOLDS("holds");

        private final String text;

        Status(String text) {
            this.text = text;
        }

        static Status of(ComplianceResult.Verdict verdict) {
            if (verdict.isSatisfied()) {
                return HOLDS;
            }
            return verdict.isDecided() ? FAILS : UNDECIDED;
        }
    }
}
