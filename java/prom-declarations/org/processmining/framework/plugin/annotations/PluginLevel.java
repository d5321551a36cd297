package org.processmining.framework.plugin.annotations;

public enum PluginLevel {
    NightlyBuild,
    Regular
}
