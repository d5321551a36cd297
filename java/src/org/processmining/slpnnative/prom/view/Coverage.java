package org.processmining.slpnnative.prom.view;

import java.awt.Color;
import org.processmining.slpnnative.Variant;

/** How a net does by some cases of a log. The bar and the plot take their colours from here. */
enum Coverage {
    MATCHED(Style.MATCHED, "matched by the net"),
    TOO_RARE(Style.TOO_RARE, "possible, but rarer in the net"),
    IMPOSSIBLE(Style.IMPOSSIBLE, "impossible in the net");

    final Color colour;
    final String meaning;

    Coverage(Color colour, String meaning) {
        this.colour = colour;
        this.meaning = meaning;
    }

    static Coverage of(Variant variant) {
        if (variant.getLostMass() == 0) {
            return MATCHED;
        }
        boolean isImpossible = variant.getNetBounds().getUpper() == 0 && Double.isInfinite(variant.getNetLog10());
        return isImpossible ? IMPOSSIBLE : TOO_RARE;
    }
}
