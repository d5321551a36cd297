/** Swing views of the results. ProM finds them as visualisers, and any Swing program can show them. */
package org.processmining.slpnnative.prom.view;
