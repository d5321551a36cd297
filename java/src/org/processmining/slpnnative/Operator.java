package org.processmining.slpnnative;

/** How a net's probability is compared with a constraint's own. */
public enum Operator {
    /** Within the comparison tolerance. */
    EQUAL("="),
    /** Not within the comparison tolerance. */
    NOT_EQUAL("!="),
    /** Less by more than the comparison tolerance. */
    LESS("<"),
    /** Less or equal. */
    AT_MOST("<="),
    /** Greater by more than the comparison tolerance. */
    GREATER(">"),
    /** Greater or equal. */
    AT_LEAST(">=");

    private final String symbol;

    Operator(String symbol) {
        this.symbol = symbol;
    }

    /** Returns the operator as it is written in a file. */
    public String getSymbol() {
        return symbol;
    }
}
