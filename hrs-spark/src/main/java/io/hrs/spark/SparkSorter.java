package io.hrs.spark;

import io.hrs.spark.internal.SparkVersion;
import io.hrs.spark.internal.shuffle.Sampling;
import io.hrs.spark.internal.sql.DatasetSort;
import io.hrs.spark.internal.table.TableSort;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;

/**
 * Sorts tables, and primitive keys alone or with one value each, across a Spark cluster. Immutable and safe to share.
 *
 * <p>Each partition of a result is in order, and no key of it comes after a key of the next. Equal keys come in no
 * particular order, and may span several partitions. Null is the least key and NaN the greatest. No bit of a key or a
 * value changes.
 *
 * <p>A sorted table is planned as {@link Dataset#orderBy} is, so whatever follows it gives the same rows, and no job runs before an
 * action. The {@code sort} of an RDD runs a job at once, to sample it. Either way the input is computed twice. If Spark has to
 * compute a part of it once more and gets other rows, it repeats the sort or fails the job, as it does for {@code orderBy}.
 */
public final class SparkSorter {
    private final TableSort sort;

    private SparkSorter(boolean descending, int partitions) {
        sort = new TableSort(descending, partitions);
    }

    /** Returns a sorter for ascending order, which chooses the number of partitions by the size of the input. */
    public static SparkSorter defaults() {
        SparkVersion.check();
        return new SparkSorter(false, Sampling.AUTOMATIC);
    }

    /** Returns a sorter like this one that puts the greatest key first, and so nulls last. */
    public SparkSorter descending() {
        return new SparkSorter(true, sort.partitions());
    }

    /**
     * Returns a sorter like this one whose results have this many partitions. A table that is not shuffled in packed blocks has fewer if it has few distinct keys.
     *
     * @throws IllegalArgumentException unless the number is from 1 to 262,144
     */
    public SparkSorter withPartitions(int partitions) {
        return new SparkSorter(sort.descending(), Sampling.checkPartitions(partitions));
    }

    /**
     * Sorts a table of any schema by one column, in the order of {@link Dataset#orderBy}, where -0.0 equals 0.0. The input's column
     * references resolve in the result.
     *
     * @throws IllegalArgumentException before any job starts, if there is no such column, or the rows are a stream or belong to
     *     Spark Connect
     */
    public <T> Dataset<T> sort(Dataset<T> rows, String keyColumn) {
        return DatasetSort.byName(
                rows, Objects.requireNonNull(keyColumn, "keyColumn"), sort.descending(), sort.partitions());
    }

    /**
     * Sorts a table by several keys, as {@link Dataset#orderBy(Column...)} does, with the operator of {@link HrsExtensions}. The
     * session need not have that extension.
     *
     * @throws IllegalArgumentException if this sorter is {@link #descending()}, since each key has its own direction, or the rows
     *     are a stream or belong to Spark Connect
     */
    public <T> Dataset<T> sort(Dataset<T> rows, Column firstKey, Column... otherKeys) {
        if (sort.descending()) {
            throw new IllegalArgumentException(
                    "descending() is for a key given by its name; a Column carries its own direction, as with col(name).desc()");
        }
        return DatasetSort.byKeys(
                rows,
                Stream.concat(Stream.of(firstKey), Arrays.stream(otherKeys)).toArray(Column[]::new),
                sort.partitions());
    }

    /**
     * Sorts keys in the order of their {@code compareTo}, where -0.0 comes before 0.0.
     *
     * @param keyClass {@code Byte}, {@code Short}, {@code Integer}, {@code Long}, {@code Float} or {@code Double}
     * @throws IllegalArgumentException before any job starts, if it is another class
     */
    public <K> JavaRDD<K> sort(JavaRDD<K> keys, Class<K> keyClass) {
        return sort.sort(keys, keyClass);
    }

    /** Sorts pairs by their keys, as {@link #sort(JavaRDD, Class)} sorts keys. Values may be of the same classes. */
    public <K, V> JavaPairRDD<K, V> sort(JavaPairRDD<K, V> pairs, Class<K> keyClass, Class<V> valueClass) {
        return sort.sort(pairs, keyClass, valueClass);
    }
}
