package org.processmining.slpnnative.prom.view;

import java.util.Optional;
import java.util.stream.Stream;
import org.processmining.slpnnative.LogShare;

/** What a caption says of the log's own answers, which stand beside those of a net that knows its log. */
final class LogShares {
    private LogShares() {}

    static String verdict(Optional<LogShare> share) {
        return share.map(own -> " " + own.getVerdict()).orElse("");
    }

    /** The word for what has given the answers that have these shares. */
    static String respondent(Stream<Optional<LogShare>> shares) {
        return shares.anyMatch(share -> share.filter(own -> !own.isBesideNet()).isPresent()) ? "log" : "net";
    }

    static String summary(Stream<Optional<LogShare>> shares) {
        LogShare[] known = shares.filter(Optional::isPresent).map(Optional::get).toArray(LogShare[]::new);
        long far = Stream.of(known).filter(LogShare::isBeyondChance).count();
        if (known.length == 0 || !known[0].isBesideNet()) {
            return "";
        }
        return far == 0
                ? " No answer is known to be further from the log's than its size explains."
                : " In " + Style.count(far, "row") + " the net is further from the log than the log's size explains.";
    }
}
