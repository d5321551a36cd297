package org.processmining.slpnnative.prom.view;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.awt.Component;
import java.awt.Container;
import java.awt.image.BufferedImage;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JTabbedPane;
import javax.swing.JTable;
import javax.swing.SwingUtilities;
import javax.swing.plaf.basic.BasicHTML;
import javax.swing.text.JTextComponent;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.DeclareModel;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Fixtures;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.NetBuilder;
import org.processmining.slpnnative.Operator;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.PluginSupport.Numbers;
import org.processmining.slpnnative.Robustness;
import org.processmining.slpnnative.SampleOptions;
import org.processmining.slpnnative.Simulated;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.Specification;
import org.processmining.slpnnative.Variant;
import org.processmining.slpnnative.WeightIntervals;

public class ViewsTest {
    private static final String MARKUP = "<html><b>bold";

    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private static Stream<Component> all(Component root) {
        Component[] children = root instanceof Container ? ((Container) root).getComponents() : new Component[0];
        return Stream.concat(Stream.of(root), Arrays.stream(children).flatMap(ViewsTest::all));
    }

    /** Builds and paints a view on Swing's thread, and checks its first table. */
    private static void check(Supplier<JComponent> build, Consumer<JTable> checks) throws Exception {
        SwingUtilities.invokeAndWait(() -> {
            JComponent view = build.get();
            view.setSize(1200, 700);
            all(view).forEach(Component::doLayout);
            view.paint(new BufferedImage(1200, 700, BufferedImage.TYPE_INT_RGB).getGraphics());
            Component shown =
                    all(view).filter(VariantsTab.class::isInstance).findFirst().orElse(view);
            checks.accept((JTable)
                    all(shown).filter(JTable.class::isInstance).findFirst().get());
        });
    }

    private static String shown(JTable table, int row, int column) {
        JLabel cell = (JLabel) table.prepareRenderer(table.getCellRenderer(row, column), row, column);
        assertNull(cell.getClientProperty(BasicHTML.propertyKey));
        return cell.getText();
    }

    @Test
    public void labelsStayText() throws Exception {
        NetBuilder builder = Net.builder();
        builder.addTransition(MARKUP, 1).from(builder.addPlace(1)).to(builder.addPlace(MARKUP, 0));
        Net net = builder.build();
        EventLog log = EventLog.builder().addTrace(MARKUP).addTrace("=1+1").build();
        check(() -> new ResultViews().conformance(null, Slpn.conformance(net, log)), table -> {
            assertEquals("=1+1", shown(table, 0, 4));
            assertEquals(MARKUP, shown(table, 1, 4));
        });
        check(
                () -> new ResultViews().outcomes(null, Slpn.outcomes(net)),
                table -> assertEquals("[" + MARKUP + "]", shown(table, 0, 1)));
        Specification first = Specification.declare("Init[" + MARKUP + "]");
        check(
                () -> new ResultViews().probability(null, Slpn.specificationProbability(net, first)),
                table -> assertEquals("1", shown(table, 0, 0)));
        DeclareModel model =
                DeclareModel.builder().add(first, Operator.LESS, 0.5).build();
        check(
                () -> new ResultViews().compliance(null, Slpn.compliance(net, model)),
                table -> assertEquals("FAILS", shown(table, 0, 0)));
        check(
                () -> new ResultViews().likeliest(null, Slpn.likeliestTraces(net, 1, Options.defaults())),
                table -> assertEquals(MARKUP, shown(table, 0, 2)));
        LogComparison compared = new LogComparison(
                Slpn.emsc(log, EventLog.builder().addTrace(MARKUP, "x").build()), null);
        check(
                () -> new ResultViews().comparison(null, compared),
                table -> assertEquals(MARKUP + ", [+x]", shown(table, 1, 2)));
        RangeTable ranges = new RangeTable(net);
        ranges.add(
                MARKUP,
                Slpn.specificationRange(net, first, WeightIntervals.relative(0.1), Options.defaults()),
                Robustness.HOLDS);
        check(
                () -> new ResultViews().ranges(null, ranges),
                table -> assertEquals(MARKUP, shown(table, 0, table.getColumnCount() - 1)));
        Simulated estimate = Slpn.estimateSpecification(net, first, SampleOptions.ofRuns(10), Options.defaults());
        check(
                () -> new ResultViews().estimates(null, new EstimateTable(Collections.singletonMap(MARKUP, estimate))),
                table -> assertEquals(MARKUP, shown(table, 0, 3)));
    }

    @Test
    public void anAnswerStandsBesideTheLogsAndAWeightCanBeTyped() throws Exception {
        EventLog log = EventLog.read(Fixtures.example("orders.xes"));
        Net net = Net.read(Fixtures.example("order-to-cash.pnml")).withLog(log);
        check(
                () -> new ResultViews()
                        .probability(null, Slpn.specificationProbability(net, Specification.ltlf("F pay"))),
                table -> {
                    assertEquals("0.273333", shown(table, 0, 1));
                    assertEquals("YES", shown(table, 0, 2));
                });
        WeightEditor editor = new WeightEditor(Fixtures.choice());
        check(editor::content, table -> {
            table.setValueAt("2,5", 1, 1);
            assertEquals(2.5, editor.weights()[1], 0);
            assertEquals(3, editor.weights()[0], 0);
            table.setValueAt("1,000", 1, 1);
            assertThrows(IllegalArgumentException.class, editor::weights);
        });
    }

    private static Stream<String> texts(Component view) {
        return all(view)
                .flatMap(own -> own instanceof JTextComponent
                        ? Stream.of(((JTextComponent) own).getText())
                        : own instanceof JTable && ((JTable) own).getRowCount() > 0
                                ? IntStream.range(0, ((JTable) own).getColumnCount())
                                        .mapToObj(column -> shown((JTable) own, 0, column))
                                : Stream.empty());
    }

    private static void awaitText(Component view, String part) throws Exception {
        AtomicBoolean isShown = new AtomicBoolean();
        for (int attempt = 0; attempt < 3000 && !isShown.get(); attempt++) {
            Thread.sleep(10);
            SwingUtilities.invokeAndWait(() -> isShown.set(texts(view).anyMatch(text -> text.contains(part))));
        }
        assertTrue(part, isShown.get());
    }

    @Test
    public void everyTabExplainsTheResult() throws Exception {
        ConformanceResult result = Slpn.conformance(
                Net.read(Fixtures.example("order-to-cash.pnml")), EventLog.read(Fixtures.example("orders.xes")));
        AtomicReference<JComponent> view = new AtomicReference<>();
        SwingUtilities.invokeAndWait(() -> view.set(new ResultViews().conformance(null, result)));
        awaitText(view.get(), "uEMSC 0.747");
        awaitText(view.get(), "If this net were right, it would score about 0.9");
        awaitText(view.get(), "EMSC 0.816");
        awaitText(view.get(), "3.41 events in the log, and 2.36 in the net");
        awaitText(view.get(), "No, it is far off");
        awaitText(view.get(), "The rarest steps on the likeliest way");
        JTabbedPane tabs = (JTabbedPane) all(view.get())
                .filter(JTabbedPane.class::isInstance)
                .findFirst()
                .get();
        String[] captions = {
            "largest gap",
            "As an LTLf formula",
            "dashed grey",
            "shortfall",
            "The first point",
            "These pairs",
            "The gain",
            "Like uEMSC"
        };
        for (int index = 0; index < captions.length; index++) {
            Component tab = tabs.getComponentAt(index);
            SwingUtilities.invokeAndWait(() -> tabs.setSelectedComponent(tab));
            awaitText(tab, captions[index]);
            long exports = all(tab).filter(own ->
                            own instanceof JButton && ((JButton) own).getText().startsWith("Export table"))
                    .count();
            assertEquals(
                    captions[index], all(tab).filter(JTable.class::isInstance).count(), exports);
        }
    }

    @Test
    public void theSummarySaysThatTheNetWasMadeFromItsLog() throws Exception {
        EventLog log = EventLog.read(Fixtures.example("orders.xes"));
        ConformanceResult result = Slpn.conformance(Net.read(Fixtures.example("order-to-cash.pnml")), log);
        CaseLog behind = new CaseLog("orders") {
            @Override
            public EventLog openWithCases() {
                return EventLog.read(Fixtures.example("orders.xes"));
            }

            @Override
            public String publish(PluginContext context, int[] positions) {
                throw new UnsupportedOperationException();
            }
        };
        behind.behind(result);
        List<Boolean> said = new ArrayList<>();
        Runnable look = () -> said.add(
                texts(SummaryTab.of(new Findings(result))).anyMatch(text -> text.contains("made from this log")));
        SwingUtilities.invokeAndWait(look);
        behind.markAsSourceOfNet();
        SwingUtilities.invokeAndWait(look);
        assertEquals(Arrays.asList(false, true), said);
    }

    @Test
    public void namesakesFromOnePlaceDifferInName() {
        NetBuilder builder = Net.builder();
        int start = builder.addPlace("new", 1);
        builder.addTransition("pay", 1).from(start).to(builder.addPlace("paid", 0));
        builder.addTransition("pay", 1).from(start).to(builder.addPlace("partly paid", 0));
        assertEquals(
                Arrays.asList("pay (new \u2192 paid)", "pay (new \u2192 partly paid)"),
                TransitionNames.of(builder.build()));
    }

    @Test
    public void anImpossibleVariantShowsItsCasesAndItsDifferences() throws Exception {
        NetBuilder builder = Net.builder();
        int middle = builder.addPlace(0);
        builder.addTransition("a", 1).from(builder.addPlace(1)).to(middle);
        builder.addTransition("b", 1).from(middle);
        EventLog log = EventLog.builder().addTrace("x", "a").addTrace("x", "a").build();
        ConformanceResult result = Slpn.conformance(builder.build(), log);
        AtomicReference<JComponent> view = new AtomicReference<>();
        SwingUtilities.invokeAndWait(() -> view.set(new VariantsTab(result, Optional.empty())));
        awaitText(view.get(), "2 cases of 2 events");
        awaitText(view.get(), "[\u2212x], a, [+b]");
        assertEquals(Coverage.IMPOSSIBLE, Coverage.of(result.getVariants().get(0)));
    }

    @Test
    public void anExportHasWholeNumbersAndNoFormulas() throws Exception {
        Path file = SaveButton.withExtension(
                        folder.getRoot().toPath().resolve("v1.2").toFile(), SaveButton.CSV, SaveButton.CSV)
                .toPath();
        new TableBuilder<>(Arrays.asList("=1+1", "say \"a,b\""))
                .text("Name", row -> row)
                .number("Share", row -> -1.0 / 3, Numbers::percent)
                .build()
                .writeCsv(file);
        assertEquals(
                Arrays.asList("Name,Share", "'=1+1,-0.3333333333333333", "\"say \"\"a,b\"\"\",-0.3333333333333333"),
                Files.readAllLines(file));
        assertArrayEquals(new String[] {"v1.2.csv"}, folder.getRoot().list());
        File typed = new File("net.PNML");
        assertEquals(typed, SaveButton.withExtension(typed, SaveButton.SLPN, SaveButton.SLPN, SaveButton.PNML));
    }

    private static void click(Component view) {
        ((JButton) all(view).filter(JButton.class::isInstance).findFirst().get()).doClick();
    }

    @Test
    public void workInAViewCanBeCancelled() throws Exception {
        CountDownLatch stopped = new CountDownLatch(1);
        Pending<Object> pending = new Pending<>(
                "Working",
                options -> {
                    try (Net net = Fixtures.parallelLoops(2)) {
                        while (true) {
                            Slpn.outcomes(net, options);
                        }
                    } finally {
                        stopped.countDown();
                    }
                },
                found -> new JLabel());
        SwingUtilities.invokeAndWait(() -> {
            pending.start();
            click(pending);
        });
        assertTrue(stopped.await(1, TimeUnit.MINUTES));
        awaitText(pending, "Cancelled");
    }

    @Test
    public void aSecondTryGoesOnWhenItsViewIsShownAgain() throws Exception {
        Pending<String> pending = new Pending<>("Working", options -> "Done", found -> Style.text(found, Style.INK));
        // No attempt can show its result before Swing's thread is free again.
        SwingUtilities.invokeAndWait(() -> {
            pending.addNotify();
            pending.start();
            click(pending); // Cancel
            click(pending); // Try again
            pending.removeNotify();
            pending.addNotify();
        });
        awaitText(pending, "Done");
    }

    @Test
    public void longTracesStartWhereTheyDiffer() {
        List<String> start = Arrays.asList("register the request", "check the documents", "ask for a decision");
        List<List<String>> traces = Arrays.asList(start, Arrays.asList("other"), new ArrayList<>(start));
        traces.get(2).add("pay");
        assertArrayEquals(new int[] {0, 0, 3}, Traces.sharedWithEarlier(traces));
        assertEquals("(2 earlier) \u2026 ask for a decision, pay", Traces.cell(traces.get(2), 3));
    }

    @Test
    public void aHundredThousandVariantsSortByValue() throws Exception {
        ConformanceResult result = Slpn.conformance(Fixtures.parallelLoops(2), Fixtures.manyVariants(100_000, 7));
        double most = result.getVariants().stream()
                .mapToDouble(Variant::getNetLog10)
                .max()
                .getAsDouble();
        check(() -> new ResultViews().conformance(null, result), table -> {
            table.getRowSorter().toggleSortOrder(2);
            assertEquals("0%", shown(table, 0, 2));
            assertEquals(Numbers.percentFromLogarithm(most), shown(table, 99_999, 2));
            table.getRowSorter().toggleSortOrder(4);
            assertEquals("a0, a0, a0, a0, a0, a0", shown(table, 0, 4));
        });
    }
}
