package org.processmining.framework.plugin;

public interface PluginDescriptor {
    String getName();
}
