package org.processmining.slpnnative.prom.view;

import java.awt.Color;
import java.awt.Dimension;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.swing.JComponent;
import org.processmining.models.graphbased.AttributeMap;
import org.processmining.models.graphbased.directed.petrinet.ResetInhibitorNet;
import org.processmining.models.graphbased.directed.petrinet.elements.Place;
import org.processmining.models.graphbased.directed.petrinet.elements.Transition;
import org.processmining.models.graphbased.directed.petrinet.impl.PetrinetFactory;
import org.processmining.models.jgraph.ProMJGraphVisualizer;
import org.processmining.plugins.graphviz.dot.Dot;
import org.processmining.plugins.graphviz.visualisation.DotPanel;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.NetTransition;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.WeightCost;

/** Draws a net with ProM's Graphviz package, or with ProM's own layout where that package cannot run. */
final class NetDrawing {
    private static final Logger LOGGER =
            Logger.getLogger(NetDrawing.class.getPackage().getName());

    private NetDrawing() {}

    /** The costs are by transition, or empty. */
    static JComponent of(Net net, List<WeightCost> costs) {
        String dot = Slpn.drawNet(net, costs);
        try {
            return Graphviz.draw(dot);
        } catch (RuntimeException | LinkageError e) {
            LOGGER.log(Level.FINE, "Graphviz is not available", e);
        }
        try {
            return OwnLayout.draw(net, costs);
        } catch (LinkageError e) {
            return Style.text("Drawing the net needs ProM's package GraphViz.", Style.MUTED);
        }
    }

    static String advice(WeightCost cost) {
        double factor = cost.getFactor();
        if (factor == 1) {
            return "";
        }
        return factor > 1 ? "\u00D7 " + Style.number(factor) : "\u00F7 " + Style.number(1 / factor);
    }

    /** ProM does not scan nested classes, so it does not miss what only they need. */
    private static final class Graphviz {
        static JComponent draw(String text) {
            return new DotPanel(new Dot() {
                @Override
                public String toString() {
                    return text;
                }
            });
        }
    }

    private static final class OwnLayout {
        private static final Color SILENT = new Color(0xD0D4D9);

        static JComponent draw(Net net, List<WeightCost> costs) {
            ResetInhibitorNet graph = PetrinetFactory.newResetInhibitorNet("net");
            List<Place> places = new ArrayList<>();
            for (long tokens : net.getInitialMarking()) {
                Place place = graph.addPlace(tokens > 0 ? Long.toString(tokens) : "");
                place.getAttributeMap().put(AttributeMap.SHOWLABEL, true);
                places.add(place);
            }
            double highest =
                    costs.stream().mapToDouble(WeightCost::getCost).max().orElse(0);
            List<NetTransition> transitions = net.getTransitions();
            for (int index = 0; index < transitions.size(); index++) {
                NetTransition own = transitions.get(index);
                Transition box =
                        addBox(graph, own, index, highest > 0 ? costs.get(index).getCost() / highest : 0);
                own.getInputs().forEach((place, tokens) -> graph.addArc(places.get(place), box, tokens.intValue()));
                own.getOutputs().forEach((place, tokens) -> graph.addArc(box, places.get(place), tokens.intValue()));
                own.getInhibitors().keySet().forEach(place -> graph.addInhibitorArc(places.get(place), box));
                own.getResets().forEach(place -> graph.addResetArc(places.get(place), box));
            }
            return ProMJGraphVisualizer.instance().visualizeGraphWithoutRememberingLayout(graph);
        }

        /** ProM reads its label as HTML, and breaks it at each blank. The depth of its orange is from 0 to 1. */
        private static Transition addBox(ResetInhibitorNet graph, NetTransition own, int index, double depth) {
            String name = own.getLabel().orElse("#" + index);
            String weight = Style.brief(own.getWeight());
            String escaped = name.replace("&", "&amp;")
                    .replace("<", "&lt;")
                    .replace(">", "&gt;")
                    .replace(" ", "&nbsp;");
            Transition box = graph.addTransition(
                    "<html><center><font\tsize=4>" + escaped + "<br>" + weight + "</font></center></html>");
            Color plain = own.getLabel().isPresent() ? Color.WHITE : SILENT;
            Color orange = new Color(255, (int) (240 - 90 * depth), (int) (225 - 155 * depth));
            box.getAttributeMap().put(AttributeMap.FILLCOLOR, depth > 0.01 ? orange : plain);
            box.getAttributeMap()
                    .put(AttributeMap.SIZE, new Dimension(16 + 9 * Math.max(name.length(), weight.length()), 48));
            return box;
        }
    }
}
