package org.processmining.slpnnative.prom.view;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.awt.Dimension;
import java.awt.Rectangle;
import java.awt.geom.Point2D;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Test;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.NetBuilder;
import org.processmining.slpnnative.Slpn;

/** What the drawn net says, and where it puts things. */
public class DrawingTest {
    @Test
    public void nodesNeverOverlapAndEveryEdgeJoinsItsEnds() {
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            int nodes = 2 + random.nextInt(25);
            List<int[]> edges = Stream.generate(() -> new int[] {random.nextInt(nodes), random.nextInt(nodes)})
                    .limit(random.nextInt(2 * nodes))
                    .filter(edge -> edge[0] != edge[1])
                    .collect(Collectors.toList());
            List<Dimension> sizes = Stream.generate(
                            () -> new Dimension(10 + random.nextInt(150), 5 + random.nextInt(15)))
                    .limit(nodes)
                    .collect(Collectors.toList());
            LayeredLayout layout =
                    new LayeredLayout(new Layers(nodes, edges, Collections.singletonList(0), 10_000), sizes);
            for (int node = 0; node < nodes; node++) {
                assertTrue(new Rectangle(layout.size()).contains(layout.box(node)));
                for (int other = 0; other < node; other++) {
                    assertFalse(layout.box(node).intersects(layout.box(other)));
                }
            }
            for (int edge = 0; edge < edges.size(); edge++) {
                Point2D tip = layout.curve(edge, 0).getCurrentPoint();
                assertTrue(layout.box(edges.get(edge)[1]).intersects(tip.getX() - 1, tip.getY() - 1, 2, 2));
            }
        }
    }

    @Test
    public void aTreeHasNoCrossings() {
        List<int[]> edges = Arrays.asList(
                new int[] {0, 1}, new int[] {2, 3}, new int[] {1, 4}, new int[] {0, 2}, new int[] {2, 5}, new int[] {
                    1, 6
                });
        List<List<Integer>> layers = new Layers(7, edges, Collections.singletonList(0), 100).layers;
        List<Integer> below = layers.get(1).get(0) == 1 ? Arrays.asList(4, 6) : Arrays.asList(3, 5);
        assertTrue(layers.get(2).subList(0, 2).containsAll(below));
    }

    @Test
    public void aChoiceShowsWhereItsTokensGoEvenInARace() {
        NetBuilder builder = Net.builder();
        int order = builder.addPlace("order", 1);
        int waiting = builder.addPlace("waiting", 1);
        int stock = builder.addPlace("stock", 0);
        builder.addTransition("cancel", 1).from(order);
        builder.addSilentTransition(1).from(waiting).to(stock);
        builder.addTransition("ship", 3).from(order, stock);
        builder.addTransition("never", 1).from(builder.addPlace(0));
        Net net = builder.build();
        NetFlow flow = new NetFlow(
                net, Slpn.activities(net, EventLog.builder().addTrace("ship").build()));
        // Shipping needs the stock to come first, and then to win 3 to 1.
        assertEquals(3.0 / 8, flow.firings(2), 1e-12);
        assertEquals(Arrays.asList("63%", "", "38%"), Arrays.asList(flow.choice(0), flow.choice(1), flow.choice(2)));
        assertEquals("silent, to ship: waiting \u2192 stock", flow.transitionNames.get(1));
        assertTrue(flow.isDead(3));
        assertFalse(flow.isDead(2));
    }
}
