/**
 * The installer behind {@code java -jar slpn-native.jar --install-into}. It is no part of the API, and
 * uses neither the native library nor ProM's classes.
 */
package org.processmining.slpnnative.install;
