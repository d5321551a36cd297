package org.processmining.slpnnative.prom;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import javax.swing.JTextField;
import org.deckfour.xes.model.XLog;
import org.processmining.contexts.uitopia.UIPluginContext;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.slpnnative.LikeliestTraces;
import org.processmining.slpnnative.Message;
import org.processmining.slpnnative.Sample;
import org.processmining.slpnnative.SampleOptions;
import org.processmining.slpnnative.Slpn;

/** The plug-ins' work that lists traces: random ones, or the likeliest. Each returns null if it is cancelled. */
final class ListingTasks {
    /** An event of an XLog takes about this much of the Java heap, which is all that ProM has. */
    private static final long BYTES_PER_EVENT = 250;

    private static final String LIKELIEST = "Likeliest traces";

    private ListingTasks() {}

    static XLog sample(PluginContext context, NetSource net, SampleOptions sampling) {
        List<Message> warnings = new ArrayList<>();
        return NetTasks.run(
                context,
                net,
                "Simulated log",
                (model, options) -> {
                    Sample sample = Slpn.sample(model, sampling, options);
                    warnings.addAll(sample.getWarningMessages());
                    requireRoom(sample);
                    String name = "Simulated log of " + sample.getCases() + " cases"
                            + (sample.getCut() == 0 ? "" : ", without " + sample.getCut() + " runs that did not end");
                    Workspace.name(context, 0, name + ": " + Workspace.nameOf(context, net));
                    return XLogs.of(sample.getTraces(), name, context.getProgress()::isCancelled);
                },
                log -> warnings);
    }

    private static void requireRoom(Sample sample) {
        long elements =
                sample.getTraces().stream().mapToLong(trace -> 1 + trace.size()).sum();
        if (elements * BYTES_PER_EVENT > Runtime.getRuntime().maxMemory() / 2) {
            throw new IllegalArgumentException("a log of " + sample.getCases()
                    + " such cases would take over half of ProM's memory; ask for fewer");
        }
    }

    static XLog askSample(UIPluginContext context, NetSource net) {
        Form form = new Form(net);
        JTextField cases = form.addField("Cases", "1000");
        JTextField seed = form.addField("Seed. The same seed gives the same log.", "0");
        JTextField firings = form.addField("Cut a run that has not ended after so many firings", "100000");
        return form.ask(context, SamplePlugin.NAME, () -> {
            SampleOptions sampling = SampleOptions.ofRuns(Form.wholeNumber(cases.getText(), "the number of cases"))
                    .withSeed(Form.wholeNumber(seed.getText(), "the seed"))
                    .withMaxFirings(Form.wholeNumber(firings.getText(), "the number of firings"));
            return sample(context, form.net(), sampling);
        });
    }

    static LikeliestTraces likeliest(PluginContext context, NetSource net, int traces) {
        return NetTasks.run(
                context,
                net,
                LIKELIEST,
                (model, options) -> Slpn.likeliestTraces(model, traces, options),
                LikeliestTraces::getWarningMessages);
    }

    static LikeliestTraces askLikeliest(UIPluginContext context, NetSource net) {
        Form form = new Form(net);
        return askHowMany(
                context,
                form,
                (traces, mass) -> mass == null
                        ? likeliest(context, form.net(), traces)
                        : NetTasks.run(
                                context,
                                form.net(),
                                LIKELIEST,
                                (model, options) -> Slpn.likeliestTraces(model, traces, mass, options),
                                LikeliestTraces::getWarningMessages));
    }

    /** The listing gets the most traces, and the mass to cover or null. */
    static LikeliestTraces askHowMany(
            UIPluginContext context, Form form, BiFunction<Integer, Double, LikeliestTraces> listing) {
        JTextField count = form.addField("How many traces, at most", "100");
        JTextField mass = form.addField("Stop once they cover this much, such as 80% (optional)", "");
        return form.ask(context, LikeliestPlugin.NAME, () -> {
            long asked = Form.wholeNumber(count.getText(), "the number of traces");
            Double share = mass.getText().trim().isEmpty() ? null : Form.share(mass.getText(), "the mass to cover");
            return listing.apply((int) Math.min(asked, Integer.MAX_VALUE), share);
        });
    }
}
