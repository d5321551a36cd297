package gnu.trove.list;

public interface TIntList {
    int[] toArray();
}
