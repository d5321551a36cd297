/**
 * Probabilities and conformance of stochastic labelled Petri nets, computed by a native engine.
 *
 * <p>Build or read a {@link org.processmining.slpnnative.Net} and an
 * {@link org.processmining.slpnnative.EventLog}, and ask {@link org.processmining.slpnnative.Slpn}.
 * Objects that are {@link java.lang.AutoCloseable} hold native memory. They may be shared between
 * threads, and closed at any time and more than once. Results are plain immutable Java objects.
 * No argument may be null unless its description says so.
 */
package org.processmining.slpnnative;
