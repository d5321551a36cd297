package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Numbers activities as they appear. It is asked for every event of a log, where a {@code HashMap} is too slow. */
final class ActivityIds {
    private final List<String> names = new ArrayList<>();
    /** Open addressing, at most a quarter full. */
    private String[] keys = new String[256];

    private int[] ids = new int[keys.length];

    List<String> names() {
        return names;
    }

    int of(String activity) {
        // OpenXES interns its values, so the very same string is the usual case.
        int home = homeOf(activity);
        return keys[home] == activity ? ids[home] : ofEqual(activity);
    }

    private int ofEqual(String activity) {
        int slot = slotOf(activity);
        return keys[slot] != null ? ids[slot] : add(activity);
    }

    private int homeOf(String activity) {
        return activity.hashCode() * 0x9E3779B1 >>> Integer.numberOfLeadingZeros(keys.length) + 1;
    }

    private int slotOf(String activity) {
        int slot = homeOf(activity);
        while (keys[slot] != null && !activity.equals(keys[slot])) {
            slot = (slot + 1) & (keys.length - 1);
        }
        return slot;
    }

    private int add(String activity) {
        names.add(activity);
        if (4 * names.size() > keys.length) {
            keys = new String[4 * keys.length];
            ids = new int[keys.length];
            IntStream.range(0, names.size() - 1).forEach(this::put);
        }
        put(names.size() - 1);
        return names.size() - 1;
    }

    private void put(int id) {
        int slot = slotOf(names.get(id));
        keys[slot] = names.get(id);
        ids[slot] = id;
    }
}
