import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.SorterConfig;
import io.hrs.external.ExternalSorter;
import io.hrs.external.KeySort;

final class WayIn {
    private WayIn() {}

    static void sort(long[] keys) {
        ExternalSorter sorter = ExternalSorter.of(SorterConfig.defaults().withMemoryLimit(8 << 20));
        try (KeySort sort = sorter.sortKeys(ElementType.LONG, false, null, SortOptions.defaults())) {
            sort.add(Column.of(keys));
            for (long at = 0; sort.next(); at += sort.keys().length()) {
                sort.keys().copyTo(Column.of(keys).slice(at, at + sort.keys().length()));
            }
        }
    }
}
