package org.processmining.slpnnative;

import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.HashSet;
import java.util.Set;

/** Owns a native object until it is closed, or collected as garbage. */
final class Handle {
    private static final ReferenceQueue<Handle> COLLECTED = new ReferenceQueue<>();
    private static final Set<Ghost> OPEN = new HashSet<>();
    private static final long IDLE_MILLIS = 1_000;
    /** Guarded by {@link #OPEN}. */
    private static boolean cleaning;

    private final Ghost ghost;
    private final String kind;
    private volatile boolean closed;

    Handle(long number, String kind) {
        this.ghost = new Ghost(this, number);
        this.kind = kind;
        synchronized (OPEN) {
            OPEN.add(ghost);
            if (!cleaning) {
                Thread cleaner = new Thread(Handle::clean, "slpn-cleaner");
                cleaner.setDaemon(true);
                cleaner.start();
                cleaning = true;
            }
        }
    }

    long number() {
        if (closed) {
            throw new IllegalStateException("this " + kind + " is closed");
        }
        return ghost.number;
    }

    void close() {
        closed = true;
        ghost.release();
    }

    /** Ends once nothing is open, so that it does not keep a class loader alive. */
    private static void clean() {
        while (true) {
            try {
                Reference<? extends Handle> collected = COLLECTED.remove(IDLE_MILLIS);
                if (collected != null) {
                    ((Ghost) collected).release();
                }
            } catch (InterruptedException e) {
                // Someone stopped a whole thread group, but the open handles still need a cleaner.
                continue;
            }
            synchronized (OPEN) {
                if (OPEN.isEmpty()) {
                    cleaning = false;
                    return;
                }
            }
        }
    }

    private static final class Ghost extends PhantomReference<Handle> {
        private final long number;

        Ghost(Handle handle, long number) {
            super(handle, COLLECTED);
            this.number = number;
        }

        void release() {
            synchronized (OPEN) {
                if (!OPEN.remove(this)) {
                    return;
                }
            }
            Wire.release(new Call(), number);
        }
    }
}
