package org.processmining.slpnnative.prom;

/** What people often ask of a case, about one activity or two. Each is a formula of LTLf. */
enum CommonQuestion {
    HAS("has %1$s", "F %1$s"),
    LACKS("never has %1$s", "!F %1$s"),
    REPEATS("has %1$s more than once", "F(%1$s & X F %1$s)"),
    STARTS("starts with %1$s", "%1$s"),
    ENDS("ends with %1$s", "F(%1$s & !X true)"),
    BOTH("has both %1$s and %2$s", "F %1$s & F %2$s"),
    EITHER("has %1$s or %2$s", "F %1$s | F %2$s"),
    ONLY_FIRST("has %1$s but never %2$s", "F %1$s & !F %2$s"),
    LATER("has %1$s, and later %2$s", "F(%1$s & X F %2$s)"),
    NEXT("has %1$s, and next %2$s", "F(%1$s & X %2$s)"),
    RESPONDS("has %2$s after each %1$s, or no %1$s", "G(%1$s -> X F %2$s)"),
    PRECEDES("has %2$s before any %1$s, or no %1$s", "!%1$s W (%2$s & !%1$s)");

    private final String words;
    private final String formula;

    CommonQuestion(String words, String formula) {
        this.words = words;
        this.formula = formula;
    }

    boolean takesTwo() {
        return formula.contains("%2");
    }

    String formula(String first, String second) {
        return String.format(formula, Language.LTL.spell(first), Language.LTL.spell(second));
    }

    String words(String first, String second) {
        return String.format(words, first, second);
    }

    @Override
    public String toString() {
        return words("A", "B");
    }
}
