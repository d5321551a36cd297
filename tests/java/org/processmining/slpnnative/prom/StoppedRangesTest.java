package org.processmining.slpnnative.prom;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.awt.Component;
import java.awt.Container;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JLabel;
import javax.swing.JTable;
import javax.swing.text.JTextComponent;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.NetBuilder;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.WeightIntervals;
import org.processmining.slpnnative.prom.view.RangeTable;
import org.processmining.slpnnative.prom.view.ResultViews;

/** What the desktop program shows when a limit stops the ranges under uncertain weights. */
public class StoppedRangesTest {
    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    /** A run piles up tokens with this weight, until it pays or cancels with weight 1 each. */
    private static Net piling(double weight) {
        NetBuilder builder = Net.builder();
        int open = builder.addPlace(1);
        int pile = builder.addPlace(0);
        builder.addSilentTransition(weight).from(open).to(open, pile);
        builder.addTransition("pay", 1).from(open);
        builder.addTransition("cancel", 1).from(open);
        builder.addTransition("clear", 1).input(pile, 5000);
        return builder.build();
    }

    private static String shownFor(double weight, String kind, String text) {
        try (Net net = piling(weight)) {
            Options tight = Options.defaults().withMaxMarkings(1000);
            RangeTable table = QuestionTasks.rangesOrPlainAnswer(net, kind, text, WeightIntervals.relative(0.2), tight);
            assertTrue(table.getRanges().isEmpty());
            String shown = textOf(new ResultViews().ranges(null, table));
            assertContains(
                    shown, "With unchanged weights", "the effect could not be computed", "the button \"Limits\"");
            assertEquals(shown, -1, shown.indexOf("--"));
            return shown;
        }
    }

    private static String textOf(Component component) {
        if (component instanceof JLabel) {
            return ((JLabel) component).getText();
        } else if (component instanceof JTable) {
            JTable table = (JTable) component;
            return IntStream.range(0, table.getColumnCount())
                    .mapToObj(table::getColumnName)
                    .collect(Collectors.joining("|"));
        } else if (component instanceof JTextComponent) {
            return ((JTextComponent) component).getText();
        }
        return Arrays.stream(((Container) component).getComponents())
                .map(StoppedRangesTest::textOf)
                .collect(Collectors.joining("\n"));
    }

    @Test
    public void eachQuestionKeepsItsAnswerUnderTheNetsOwnWeights() throws Exception {
        Path constraints = folder.newFile("rules.decl").toPath();
        Files.write(constraints, Collections.singletonList("Existence[pay]; >= 0.9"));
        assertContains(shownFor(2, "ltl", "F pay"), "Probability 0.5\n");
        assertContains(shownFor(2, QuestionTasks.CONSTRAINTS, constraints.toString()), "The net fails 1 of 1");
        assertContains(shownFor(2, QuestionTasks.OUTCOMES, ""), "Each probability is a lower bound");
    }

    @Test
    public void wideBoundsAreNotShownAsOneNumber() {
        String shown = shownFor(1000, "ltl", "F pay");
        assertTrue(shown, shown.matches("(?s).*Probability 0\\.[0-4][0-9]* to 0\\.[5-9].*"));
        assertContains(shown, "At least|At most|Specification");
    }
}
