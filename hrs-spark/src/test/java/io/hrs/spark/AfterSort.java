package io.hrs.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.assertj.core.api.SoftAssertions;

/** Whatever follows {@code orderBy} must give the same rows after HRS's sorts. */
final class AfterSort {
    private static final int ROWS = 600;
    private static final String TOP_K = "spark.sql.execution.topKSortFallbackThreshold";

    /** Those that end in a shuffle to one partition, which mixes the order of the sorted ones. */
    static final List<String> THAT_SHUFFLE = List.of("offset, write", "filter, projection, limit, aggregate");

    private final SparkSession spark;
    private final Path folder;
    private final SoftAssertions checks = new SoftAssertions();

    AfterSort(SparkSession spark, Path folder) {
        this.spark = spark;
        this.folder = folder;
    }

    /** The keys are a permutation of the ids, so only one order is right. */
    private Dataset<Row> pairs() {
        return spark.range(0, ROWS, 1, 2).selectExpr("id * 7919 % " + ROWS + " as key", "id");
    }

    private Dataset<Row> named() {
        return pairs().selectExpr("*", "lpad(key div 2, 4, '0') as name");
    }

    /** An offset or a long limit that is then cached or iterated is left out: there Spark loses the order of its own sort. */
    Map<String, Function<Dataset<Row>, List<?>>> sequels() {
        Map<String, Function<Dataset<Row>, List<?>>> sequels = new LinkedHashMap<>();
        sequels.put("collect", Dataset::collectAsList);
        sequels.put("limit, write", rows -> written(rows.limit(10)));
        sequels.put("long limit, write", rows -> written(rows.limit(400)));
        sequels.put("offset, write", rows -> written(rows.offset(ROWS - 10)));
        sequels.put("offset, limit, write", rows -> written(rows.offset(350).limit(10)));
        sequels.put("limit, offset, write", rows -> written(rows.limit(400).offset(390)));
        sequels.put("offset, limit, collect", rows -> rows.offset(350).limit(10).collectAsList());
        sequels.put("take", rows -> rows.takeAsList(350));
        sequels.put("tail", rows -> Arrays.asList((Object[]) rows.tail(350)));
        sequels.put("iterate", AfterSort::iterated);
        sequels.put("offset, limit, iterate", rows -> iterated(rows.offset(50).limit(10)));
        sequels.put("coalesce", rows -> rows.coalesce(1).collectAsList());
        sequels.put("cache", AfterSort::cached);
        sequels.put("offset, limit, cache", rows -> cached(rows.offset(50).limit(10)));
        sequels.put(
                "filter, projection, limit, aggregate",
                rows -> rows.where("id % 3 > 0")
                        .selectExpr("id * id as square")
                        .limit(250)
                        .agg(expr("sum(square)"))
                        .collectAsList());
        sequels.put(
                "offset, join",
                rows -> inAnyOrder(
                        rows.offset(350).join(spark.range(0, ROWS, 3, 2).hint("merge"), "id")));
        sequels.put(
                "limit, another order", rows -> rows.limit(400).orderBy("id").collectAsList());
        return sequels;
    }

    private List<Row> written(Dataset<Row> rows) {
        String output = folder.resolve(UUID.randomUUID().toString()).toString();
        rows.write().json(output);
        return spark.read().text(output).collectAsList();
    }

    private static List<Row> iterated(Dataset<Row> rows) {
        List<Row> all = new ArrayList<>();
        rows.toLocalIterator().forEachRemaining(all::add);
        return all;
    }

    private static List<Row> cached(Dataset<Row> rows) {
        try {
            return rows.cache().collectAsList();
        } finally {
            rows.unpersist();
        }
    }

    private static List<Row> inAnyOrder(Dataset<Row> rows) {
        return rows.collectAsList().stream()
                .sorted(Comparator.comparing(Row::toString))
                .toList();
    }

    /** Checks some of the {@link #sequels}. A session with the extension also has it checked under {@code orderBy}. */
    void assertSame(Iterable<String> names, boolean adaptive, boolean hasExtension) {
        spark.conf().set("spark.sql.adaptive.enabled", adaptive);
        spark.conf().set("spark.sql.adaptive.coalescePartitions.enabled", false);
        spark.conf().set("spark.sql.shuffle.partitions", 3);
        // Spark answers a limit below this without a sort.
        spark.conf().set(TOP_K, 100);
        SparkSorter sorter = SparkSorter.defaults();
        Map<String, UnaryOperator<Dataset<Row>>> sorts = new LinkedHashMap<>();
        sorts.put("operator", rows -> sorter.sort(rows, col("name"), col("key")));
        sorts.put("partitions", rows -> sorter.withPartitions(4).sort(rows, col("name"), col("key")));
        sorts.put("packed", rows -> sorter.withPartitions(12).sort(rows.drop("name"), "key"));
        if (hasExtension) {
            sorts.put("extension", rows -> rows.orderBy("name", "key"));
        }
        for (String name : names) {
            Function<Dataset<Row>, List<?>> sequel = sequels().get(name);
            spark.conf().set(Queries.ENABLED, false);
            List<?> expected = sequel.apply(named().orderBy("name", "key").drop("name"));
            spark.conf().set(Queries.ENABLED, true);
            checks.assertThat(expected).isNotEmpty();
            sorts.forEach((way, sort) -> checks.assertThat(
                            sequel.apply(sort.apply(named()).drop("name")).equals(expected))
                    .as("%s, %s; adaptive: %s; extension: %s", way, name, adaptive, hasExtension)
                    .isTrue());
        }
        checks.assertAll();
    }
}
