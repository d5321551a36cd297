package org.processmining.slpnnative;

/** Follows a call, on the thread that made it, at its start and then about every 10 ms. */
@FunctionalInterface
public interface ProgressListener {
    /**
     * Hears how far the call is.
     *
     * @param phase what is being done
     * @param fraction the part of the phase that is done, from 0 to 1, or NaN if that is not known
     */
    void onProgress(Phase phase, double fraction);
}
