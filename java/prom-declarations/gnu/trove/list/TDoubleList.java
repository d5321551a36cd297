package gnu.trove.list;

public interface TDoubleList {
    double[] toArray();
}
