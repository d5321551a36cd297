/**
 * The ProM plug-ins, and replacements for ProM's LpSolve-based classes. Needs ProM's jars.
 *
 * <p>The replacements take ProM's own parameters, return NaN when they are cancelled or interrupted,
 * and declare no checked exception. A double cannot carry warnings or bounds, so they send those to
 * {@code java.util.logging}. {@link org.processmining.slpnnative.prom.ProMAdapters} opens the whole
 * API to ProM's objects.
 */
package org.processmining.slpnnative.prom;
