package org.processmining.slpnnative;

/** Follows a call, on the thread that made it, at its start and then about every 10 ms. */
@FunctionalInterface
public interface ProgressListener {
    /**
     * Hears how far the call is.
     *
     * @param phase what is being done
     * @param fraction how much of the work is done, from 0 to 1, or NaN if that is not known. An analysis with several
     *     phases has one fraction for them all. Where only a limit tells how long it may take, it can end well before 1
     */
    void onProgress(Phase phase, double fraction);
}
