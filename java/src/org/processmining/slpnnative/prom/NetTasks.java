package org.processmining.slpnnative.prom;

import java.io.File;
import java.nio.file.Paths;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import javax.swing.JButton;
import javax.swing.JTextField;
import org.processmining.contexts.uitopia.UIPluginContext;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.slpnnative.ComplianceResult;
import org.processmining.slpnnative.DeclareModel;
import org.processmining.slpnnative.Message;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.Outcomes;
import org.processmining.slpnnative.PluginSupport;
import org.processmining.slpnnative.Probability;
import org.processmining.slpnnative.ReadOptions;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.Specification;

/** What the plug-ins do with a net alone. Each method returns null if it is cancelled. */
final class NetTasks {
    private NetTasks() {}

    static Outcomes outcomes(PluginContext context, NetSource net) {
        return run(
                context,
                net,
                "Outcomes",
                (model, options) -> PluginSupport.outcomesInDetail(model, options.withWideBounds(true)),
                Outcomes::getWarningMessages);
    }

    static Probability specification(PluginContext context, NetSource net, String language, String text) {
        return run(
                context,
                net,
                "Probability of " + text,
                (model, options) -> probabilityOf(model, language, text, forReading(context, options)),
                Probability::getWarningMessages);
    }

    /** A blank condition is none. */
    static Probability conditional(
            PluginContext context, NetSource net, String language, String text, String condition) {
        if (condition.trim().isEmpty()) {
            return specification(context, net, language, text);
        }
        return run(
                context,
                net,
                "Probability of " + text + ", given " + condition,
                (model, options) -> {
                    try (Specification wanted = Language.named(language).compile(text, options);
                            Specification given = Language.named(language).compile(condition, options)) {
                        return Slpn.conditionalProbability(model, wanted, given, forReading(context, options));
                    }
                },
                Probability::getWarningMessages);
    }

    static Probability probabilityOf(Net net, String language, String text, Options options) {
        try (Specification specification = Language.named(language).compile(text, options)) {
            return Slpn.specificationProbability(net, specification, options);
        }
    }

    static Probability askSpecification(UIPluginContext context, NetSource net) {
        Form form = new Form(net);
        QuestionFields asked = new QuestionFields(form).withQuestion().withCondition();
        return form.ask(context, SpecificationPlugin.NAME, () -> {
            Probability answer = conditional(context, form.net(), asked.kind(), asked.text(), asked.condition());
            return asked.named(context, answer, Workspace.nameOf(context, net));
        });
    }

    static ComplianceResult compliance(PluginContext context, NetSource net, String file) {
        return run(
                context,
                net,
                "Compliance with " + new File(file).getName(),
                (model, options) -> complianceOf(model, file, forReading(context, options)),
                ComplianceResult::getWarningMessages);
    }

    static ComplianceResult complianceOf(Net net, String file, Options options) {
        try (DeclareModel constraints = DeclareModel.read(Paths.get(file), ReadOptions.defaults(), options)) {
            return Slpn.compliance(net, constraints, options);
        }
    }

    /** A view shows that a limit has kept bounds wide. A script might take them for a value, so it gets an error. */
    static Options forReading(PluginContext context, Options options) {
        return Workspace.isDesktop(context) ? options.withWideBounds(true) : options;
    }

    static ComplianceResult askCompliance(UIPluginContext context, NetSource net) {
        Form form = new Form(net);
        JTextField file = addDeclareFile(form);
        return form.ask(
                context,
                CompliancePlugin.NAME,
                () -> compliance(context, form.net(), file.getText().trim()));
    }

    static JTextField addDeclareFile(Form form) {
        JTextField file = new JTextField();
        form.addRow(
                "Declare or ProbDeclare file, with lines such as Response[open, pay]; >= 0.05",
                Form.withBrowseButton(file, new JButton()));
        return file;
    }

    /** The result is named by what it is, and by the net. */
    static <T> T run(
            PluginContext context,
            NetSource net,
            String what,
            BiFunction<Net, Options, T> analysis,
            Function<T, List<Message>> warnings) {
        Workspace.name(context, 0, what + ": " + Workspace.nameOf(context, net));
        return PluginRun.of(
                context,
                options -> {
                    try (Net model = net.openWithLog(options)) {
                        return analysis.apply(model, options);
                    }
                },
                warnings);
    }
}
