package org.deckfour.uitopia.api.event;

public interface TaskListener {
    enum InteractionResult {
        CANCEL
    }
}
