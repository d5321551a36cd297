package org.processmining.contexts.uitopia;

import javax.swing.JComponent;
import org.deckfour.uitopia.api.event.TaskListener;
import org.processmining.framework.plugin.PluginContext;

public abstract class UIPluginContext implements PluginContext {
    private UIPluginContext() {}

    public native UIContext getGlobalContext();

    public native TaskListener.InteractionResult showConfiguration(String title, JComponent content);
}
