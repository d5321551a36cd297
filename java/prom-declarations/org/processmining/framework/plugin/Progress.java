package org.processmining.framework.plugin;

public interface Progress {
    void setMinimum(int value);

    void setMaximum(int value);

    void setValue(int value);

    void setCaption(String caption);

    void setIndeterminate(boolean indeterminate);

    boolean isCancelled();
}
