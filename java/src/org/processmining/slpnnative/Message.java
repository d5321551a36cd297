package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A warning or an error as data. Its string is one sentence, in which options are the methods that set them. */
public final class Message extends MessageFields {
    Message(MessageReader in) {
        super(in);
    }

    private Message(List<MessagePart> statement, List<List<MessagePart>> remedies) {
        super(MessageKind.OTHER, Collections.emptyMap(), statement, remedies);
    }

    /** Returns a message that is only this text. */
    public static Message of(String text) {
        return new Message(
                Collections.singletonList(new MessagePart(text, null, null, false)), Collections.emptyList());
    }

    /** Returns a message with some words before this one's, and with its remedies. */
    public Message after(String opening) {
        List<MessagePart> longer = new ArrayList<>(of(opening).statement);
        longer.addAll(statement);
        return new Message(Collections.unmodifiableList(longer), remedies);
    }

    /**
     * Returns the sentence for a front end of your own.
     *
     * @param optionWords words a part that has an option, or is empty if the user cannot set that. Such a remedy is
     *     left out, and a statement has the option's bare name
     */
    public String word(Function<MessagePart, Optional<String>> optionWords) {
        Function<MessagePart, Optional<String>> words =
                part -> part.option == null ? Optional.of(part.text) : optionWords.apply(part);
        StringBuilder text = new StringBuilder();
        statement.forEach(part -> text.append(words.apply(part).orElseGet(() -> part.option.replace('-', ' '))));
        String joint = "; ";
        for (List<MessagePart> remedy : remedies) {
            List<Optional<String>> worded = Lists.map(remedy, words);
            if (!worded.contains(Optional.<String>empty())) {
                text.append(joint);
                worded.forEach(part -> text.append(part.get()));
                joint = ", or ";
            }
        }
        return text.toString();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Message && toString().equals(other.toString());
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    @Override
    public String toString() {
        return word(part -> Optional.of(OptionMethods.of(part, kind)));
    }
}
