package org.processmining.slpnnative.prom;

import java.io.File;
import java.nio.file.Paths;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JTextField;
import org.processmining.contexts.uitopia.UIPluginContext;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.slpnnative.ByOutcome;
import org.processmining.slpnnative.ComplianceResult;
import org.processmining.slpnnative.DeclareModel;
import org.processmining.slpnnative.LimitExceededException;
import org.processmining.slpnnative.Message;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.Outcomes;
import org.processmining.slpnnative.Probability;
import org.processmining.slpnnative.ProbabilityRange;
import org.processmining.slpnnative.ReadOptions;
import org.processmining.slpnnative.SampleOptions;
import org.processmining.slpnnative.Simulated;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.Specification;
import org.processmining.slpnnative.WeightIntervals;
import org.processmining.slpnnative.prom.view.EstimateTable;
import org.processmining.slpnnative.prom.view.RangeTable;
import org.processmining.slpnnative.prom.view.ResultViews;

/**
 * The plug-ins' work on a question of any kind: {@code outcomes}, {@code constraints} with a file, or a {@link
 * Language} with its text. Each method returns null if it is cancelled.
 */
final class QuestionTasks {
    static final String OUTCOMES = "outcomes";
    static final String CONSTRAINTS = "constraints";

    private QuestionTasks() {}

    static RangeTable ranges(
            PluginContext context, NetSource net, String kind, String text, Function<Net, WeightIntervals> intervals) {
        // A script might take a table without verdicts for one in which none fails, so it gets the limit's error.
        return NetTasks.run(
                context,
                net,
                "Under uncertain weights",
                (model, options) -> Workspace.isDesktop(context)
                        ? rangesOrPlainAnswer(model, kind, text, intervals.apply(model), options)
                        : ranges(model, kind, text, intervals.apply(model), options),
                RangeTable::getWarningMessages);
    }

    static RangeTable rangesOrPlainAnswer(Net net, String kind, String text, WeightIntervals weights, Options options) {
        try {
            return ranges(net, kind, text, weights, options);
        } catch (LimitExceededException e) {
            Message omission = e.getDetail().after("the effect could not be computed: ");
            return new RangeTable(net, omission, plainAnswer(net, kind, text, options.withWideBounds(true)));
        }
    }

    /** Computes the answer now, and leaves only its view for later. */
    private static Supplier<JComponent> plainAnswer(Net net, String kind, String text, Options options) {
        ResultViews views = new ResultViews();
        if (OUTCOMES.equalsIgnoreCase(kind)) {
            Outcomes outcomes = Slpn.outcomes(net, options);
            return () -> views.outcomes(null, outcomes);
        } else if (CONSTRAINTS.equalsIgnoreCase(kind)) {
            ComplianceResult compliance = NetTasks.complianceOf(net, text, options);
            return () -> views.compliance(null, compliance);
        }
        Probability probability = NetTasks.probabilityOf(net, kind, text, options);
        return () -> views.probability(null, probability);
    }

    private static RangeTable ranges(Net net, String kind, String text, WeightIntervals weights, Options options) {
        RangeTable table = new RangeTable(net);
        if (OUTCOMES.equalsIgnoreCase(kind)) {
            ByOutcome<ProbabilityRange> found = Slpn.outcomeRanges(net, weights, options);
            found.getOutcomes().forEach((marking, range) -> table.add(marking.toString(), range, null));
            table.add("livelock", found.getLivelock(), null);
            found.getStuck().ifPresent(stuck -> table.add("stuck", stuck, null));
        } else if (CONSTRAINTS.equalsIgnoreCase(kind)) {
            try (DeclareModel model = DeclareModel.read(Paths.get(text), ReadOptions.defaults(), options)) {
                Slpn.robustCompliance(net, model, weights, options)
                        .forEach(own -> table.add(own.getConstraint(), own.getRange(), own.getRobustness()));
            }
        } else {
            try (Specification specification = Language.named(kind).compile(text, options)) {
                table.add(text, Slpn.specificationRange(net, specification, weights, options), null);
            }
        }
        return table;
    }

    static RangeTable askRanges(UIPluginContext context, NetSource net) {
        Form form = new Form(net);
        QuestionFields asked = new QuestionFields(form, OUTCOMES, CONSTRAINTS).withQuestion();
        JTextField error = form.addField("Each weight may be off by", "20%");
        JTextField file = new JTextField();
        form.addRow(
                "Unless it is in this file of rows like pay,2,3 (optional)",
                Form.withBrowseButton(file, new JButton()));
        return form.ask(context, UncertaintyPlugin.NAME, () -> {
            WeightIntervals relative = WeightIntervals.relative(Form.share(error.getText(), "the uncertainty"));
            String path = file.getText().trim();
            RangeTable found = ranges(
                    context,
                    form.net(),
                    asked.kind(),
                    asked.text(),
                    model -> path.isEmpty() ? relative : relative.withFile(model, Paths.get(path)));
            String others = path.isEmpty() ? "" : " or as in " + new File(path).getName();
            Workspace.name(
                    context,
                    0,
                    "Weights off by " + error.getText().trim() + others + ": " + Workspace.nameOf(context, net));
            return found;
        });
    }

    static EstimateTable estimates(
            PluginContext context, NetSource net, String kind, String text, SampleOptions sampling) {
        return estimates(context, net, kind, text, "", sampling);
    }

    /** A blank condition is none. */
    static EstimateTable estimates(
            PluginContext context, NetSource net, String kind, String text, String condition, SampleOptions sampling) {
        return NetTasks.run(
                context,
                net,
                "Estimates",
                (model, options) -> estimates(model, kind, text, condition, sampling, options),
                EstimateTable::getWarningMessages);
    }

    private static EstimateTable estimates(
            Net net, String kind, String text, String condition, SampleOptions sampling, Options options) {
        Map<String, Simulated> rows = new LinkedHashMap<>();
        if (OUTCOMES.equalsIgnoreCase(kind)) {
            ByOutcome<Simulated> found = Slpn.estimateOutcomes(net, sampling, options);
            found.getOutcomes().forEach((marking, simulated) -> rows.put(marking.toString(), simulated));
            found.getOthers().ifPresent(others -> rows.put("any other marking", others));
            rows.put("livelock", found.getLivelock());
            found.getStuck().ifPresent(stuck -> rows.put("stuck", stuck));
        } else {
            try (Specification specification = Language.named(kind).compile(text, options);
                    Specification given = Language.named(kind).compileIfAny(condition, options)) {
                if (given == null) {
                    rows.put(text, Slpn.estimateSpecification(net, specification, sampling, options));
                } else {
                    rows.put(
                            text + ", given " + given,
                            Slpn.estimateConditional(net, specification, given, sampling, options));
                }
            }
        }
        return new EstimateTable(rows);
    }

    static EstimateTable askEstimates(UIPluginContext context, NetSource net) {
        Form form = new Form(net);
        QuestionFields asked = new QuestionFields(form, OUTCOMES).withQuestion().withCondition();
        JTextField runs = form.addField("Random runs", "1000000");
        return form.ask(context, EstimatePlugin.NAME, () -> {
            SampleOptions sampling = SampleOptions.ofRuns(Form.wholeNumber(runs.getText(), "the number of runs"));
            return estimates(context, form.net(), asked.kind(), asked.text(), asked.condition(), sampling);
        });
    }
}
