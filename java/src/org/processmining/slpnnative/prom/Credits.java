package org.processmining.slpnnative.prom;

/** What the plug-ins' annotations share. */
final class Credits {
    static final String AFFILIATION = "slpn-native";
    static final String AUTHOR = "The slpn-native authors";
    /** ProM shows the address in brackets after the author, even if there is none. */
    static final String IN_PLACE_OF_EMAIL = "MIT OR Apache-2.0";
    /** ProM may drop a class of plug-ins that names no icon. It does not mind one that it cannot find. */
    static final String ICON = "slpn-native.png";

    static final String LOG = "Event log";
    static final String SLPN = "Stochastic labelled Petri net";
    static final String PETRI_NET = "Petri net";
    static final String MARKING = "Initial marking";
    static final String ACCEPTING_NET = "Accepting Petri net";

    /** These end the names in the action list, which has one entry for each kind of net. */
    static final String OF_SLPN = " (weighted net)";

    static final String OF_LOG = " (log alone)";
    static final String OF_PETRI_NET = " (Petri net)";
    static final String OF_ACCEPTING_NET = " (accepting net)";

    private Credits() {}
}
