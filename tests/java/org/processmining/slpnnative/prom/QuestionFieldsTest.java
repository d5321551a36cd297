package org.processmining.slpnnative.prom;

import static org.junit.Assert.assertEquals;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.deckfour.xes.model.XLog;
import org.junit.Test;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.Specification;

/** The questions that a form offers from lists, and the names of results. */
public class QuestionFieldsTest {
    private static final List<String> CASES = Arrays.asList("c", "a", "b", "ab", "ba", "acb", "aba", "bab");

    private static boolean holds(String formula, String trace) {
        try (EventLog log = EventLog.builder().addTrace(trace.split("")).build();
                Specification question = Specification.ltlf(formula)) {
            return Slpn.specificationShare(log, question).getValue() == 1;
        }
    }

    @Test
    public void eachQuestionMeansWhatItsWordsSay() {
        Map<CommonQuestion, String> expected = new EnumMap<>(CommonQuestion.class);
        expected.put(CommonQuestion.HAS, "a ab ba acb aba bab");
        expected.put(CommonQuestion.LACKS, "c b");
        expected.put(CommonQuestion.REPEATS, "aba");
        expected.put(CommonQuestion.STARTS, "a ab acb aba");
        expected.put(CommonQuestion.ENDS, "a ba aba");
        expected.put(CommonQuestion.BOTH, "ab ba acb aba bab");
        expected.put(CommonQuestion.EITHER, "a b ab ba acb aba bab");
        expected.put(CommonQuestion.ONLY_FIRST, "a");
        expected.put(CommonQuestion.LATER, "ab acb aba bab");
        expected.put(CommonQuestion.NEXT, "ab aba bab");
        expected.put(CommonQuestion.RESPONDS, "c b ab acb bab");
        expected.put(CommonQuestion.PRECEDES, "c b ba bab");
        for (CommonQuestion question : CommonQuestion.values()) {
            String found = CASES.stream()
                    .filter(own -> holds(question.formula("a", "b"), own))
                    .collect(Collectors.joining(" "));
            assertEquals(question.toString(), expected.get(question), found);
        }
    }

    @Test
    public void theChosenQuestionStartsAFormula() {
        QuestionFields fields =
                new QuestionFields(new Form(null)).withQuestion().withCondition();
        fields.offer(Arrays.asList("pay", "say \"no\""));
        assertEquals(
                Arrays.asList("LTL", "F \"pay\"", ""), Arrays.asList(fields.kind(), fields.text(), fields.condition()));
        fields.given.question.setSelectedItem(CommonQuestion.LACKS);
        fields.given.first.setSelectedIndex(1);
        assertEquals(", if it never has say \"no\"", fields.conditionWords());
        fields.kind.setSelectedItem(Language.LTL);
        assertEquals("!F \"say \\\"no\\\"\"", fields.condition.getText());
    }

    @Test
    public void anActivityThatComesLateInALargeLogIsOffered() {
        XLog log = Fakes.log(String.join(" ", Collections.nCopies(30_000, "usual")), "rare");
        QuestionFields fields = new ClassifierForm(log).addQuestionFields(log).withQuestion();
        assertEquals("F \"rare\"", fields.text());
    }

    @Test
    public void namesAreShortAndDiffer() {
        assertEquals("sepsis", ResultNames.ofInput("sepsis.xes.gz"));
        String wanted = String.join("", Collections.nCopies(100, "\uD83D\uDE00"));
        String first = ResultNames.among(Collections.emptyList(), wanted);
        String second = ResultNames.among(Collections.singletonList(first), wanted);
        assertEquals(60, second.codePointCount(0, second.length()));
        assertEquals("(2) \uD83D\uDE00", second.substring(0, 6));
    }
}
