package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.awt.Color;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.SwingUtilities;
import org.processmining.slpnnative.LimitExceededException;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.SlpnException;

/** A panel whose content is worked out off Swing's thread, with a button to cancel that. */
@SuppressWarnings("serial")
final class Pending<T> extends JPanel {
    private final String caption;
    private final transient Function<Options, T> work;
    private final transient Function<T, JComponent> show;
    /** That of the running attempt. */
    private AtomicBoolean isCancelled;

    private boolean isSettled;
    /** ProM takes a view off the screen while another is shown. */
    private boolean wasStopped;

    Pending(String caption, Function<Options, T> work, Function<T, JComponent> show) {
        super(new BorderLayout());
        setBackground(Color.WHITE);
        this.caption = caption;
        this.work = work;
        this.show = show;
    }

    /** Does nothing if it has started before. */
    void start() {
        if (isCancelled == null && !isSettled) {
            attempt();
        }
    }

    /** Stops the work, which the next {@link #start} takes up again. */
    void stop() {
        if (isCancelled != null) {
            isCancelled.set(true);
            isCancelled = null;
        }
    }

    @Override
    public void addNotify() {
        super.addNotify();
        if (wasStopped) {
            start();
        }
    }

    @Override
    public void removeNotify() {
        wasStopped = isCancelled != null;
        stop();
        super.removeNotify();
    }

    private void attempt() {
        AtomicBoolean own = new AtomicBoolean();
        isCancelled = own;
        isSettled = false;
        Runnable cancel = () -> settle(own, notice("Cancelled.", Style.button("Try again", this::attempt)));
        fill(notice(caption + "...", Style.button("Cancel", cancel)));
        Thread worker = new Thread(
                () -> {
                    Supplier<JComponent> outcome = outcome(Options.defaults().withCanceller(own::get));
                    SwingUtilities.invokeLater(() -> {
                        if (!own.get()) {
                            settle(own, outcome.get());
                        }
                    });
                },
                "slpn-view");
        worker.setDaemon(true);
        worker.start();
    }

    private Supplier<JComponent> outcome(Options options) {
        try {
            T found = work.apply(options);
            return () -> show.apply(found);
        } catch (RuntimeException | LinkageError e) {
            String reason = e instanceof SlpnException ? Advice.word(e) : e.toString();
            String text = caption + " failed: " + reason + ".";
            return () -> e instanceof LimitExceededException
                    ? notice(text, Advice.limitsButton(), Style.button("Try again", this::attempt))
                    : notice(text, Style.button("Try again", this::attempt));
        }
    }

    private void settle(AtomicBoolean own, JComponent content) {
        own.set(true);
        isCancelled = null;
        isSettled = true;
        fill(content);
    }

    private void fill(JComponent content) {
        removeAll();
        add(content, BorderLayout.CENTER);
        revalidate();
        repaint();
    }

    private static JComponent notice(String text, JButton... actions) {
        return Style.captioned(text, Style.panel(), actions);
    }
}
