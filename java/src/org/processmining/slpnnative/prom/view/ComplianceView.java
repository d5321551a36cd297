package org.processmining.slpnnative.prom.view;

import java.awt.GridLayout;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTable;
import org.processmining.slpnnative.ComplianceResult;

/** The verdict on each constraint, and the scenarios. */
final class ComplianceView {
    private ComplianceView() {}

    static JComponent of(ComplianceResult result) {
        List<ComplianceResult.Verdict> verdicts = result.getVerdicts();
        JTable constraints = new TableBuilder<>(verdicts)
                .number("Verdict", verdict -> Status.of(verdict).ordinal(), verdict -> Status.of(verdict).text)
                .bar("Probability", ComplianceResult.Verdict::getProbability)
                .number(
                        "At most",
                        verdict -> verdict.getBounds().getUpper(),
                        verdict -> verdict.isExact()
                                ? ""
                                : Style.number(verdict.getBounds().getUpper()))
                .number(
                        "Required",
                        ComplianceResult.Verdict::getBound,
                        verdict -> verdict.getOperator().getSymbol() + " " + Style.number(verdict.getBound()))
                .text("Constraint", ComplianceResult.Verdict::getConstraint)
                .build();
        JPanel tables = Style.panel();
        tables.setLayout(new GridLayout(0, 1, 0, Style.GAP));
        tables.add(Style.scrolling(constraints));
        if (!result.getScenarios().isEmpty()) {
            tables.add(Style.scrolling(new TableBuilder<>(result.getScenarios())
                    .bar("Probability", ComplianceResult.Scenario::getProbability)
                    .text("Scenario: what its traces violate", scenario -> violated(scenario, verdicts))
                    .build()));
        }
        return Style.page(headline(result), distance(result), result.getWarnings(), tables);
    }

    private static String headline(ComplianceResult result) {
        List<ComplianceResult.Verdict> verdicts = result.getVerdicts();
        long failed = verdicts.stream()
                .filter(verdict -> Status.of(verdict) == Status.FAILS)
                .count();
        if (failed > 0) {
            return "The net fails " + failed + " of " + verdicts.size() + " constraints";
        }
        return result.complies() ? "The net complies" : "Compliance is undecided";
    }

    private static String violated(ComplianceResult.Scenario scenario, List<ComplianceResult.Verdict> verdicts) {
        String violated = IntStream.range(0, verdicts.size())
                .filter(index -> !scenario.getHolds().get(index))
                .mapToObj(index -> verdicts.get(index).getConstraint())
                .collect(Collectors.joining("; "));
        return violated.isEmpty() ? "nothing" : violated;
    }

    private static String distance(ComplianceResult result) {
        if (result.getDistance().isPresent()) {
            return "Distance to compliance: "
                    + Style.number(result.getDistance().getAsDouble());
        }
        return result.getReasonNotComputed()
                .map(reason -> "The distance was not computed: " + reason + ".")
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
