package io.hrs.spark;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.Tuple2;

/** The examples of docs/spark.md, compiled and run. */
@Tag("slow")
class ManualTest {
    @Test
    void theDatasetExampleWritesOrderedFiles(@TempDir Path folder) throws IOException {
        SparkSession spark = LocalSpark.session();
        String output = folder.resolve("sorted").toString();

        Dataset<Row> pairs = spark.range(100_000).selectExpr("xxhash64(id) AS hash", "id");
        Dataset<Row> sorted = SparkSorter.defaults().sort(pairs, "hash");
        sorted.write().parquet(output);

        List<Long> keys = SortFilesTest.parts(Path.of(output)).stream()
                .flatMap(part -> spark.read().parquet(part.toString()).collectAsList().stream())
                .map(row -> row.getLong(0))
                .toList();
        assertThat(keys).hasSize(100_000).isSorted();
    }

    @Test
    void theTableExampleSortsByTwoKeys() {
        Dataset<Row> sales = LocalSpark.session()
                .range(4)
                .selectExpr("string(id % 2) AS region", "id AS price", "array(id) AS tags");

        Dataset<Row> ranked =
                SparkSorter.defaults().sort(sales, col("region"), col("price").desc());

        assertThat(ranked.collectAsList()).map(row -> row.getLong(1)).containsExactly(2L, 0L, 3L, 1L);
    }

    @Test
    void theRddExampleSortsDescending() {
        JavaSparkContext context = LocalSpark.context();

        SparkSorter sorter = SparkSorter.defaults().descending().withPartitions(2);
        JavaRDD<Double> prices = context.parallelize(List.of(2.5, 9.0, 4.0));
        JavaRDD<Double> dearest = sorter.sort(prices, Double.class);
        JavaPairRDD<Double, Long> withIndexes = sorter.sort(prices.zipWithIndex(), Double.class, Long.class);

        assertThat(dearest.collect()).containsExactly(9.0, 4.0, 2.5);
        assertThat(withIndexes.collect()).map(Tuple2::_2).containsExactly(1L, 2L, 0L);
    }

    @Test
    void everyJavaSnippetOfTheManualStandsInThisClass() throws IOException {
        String source = Files.readString(Path.of("src/test/java/io/hrs/spark/ManualTest.java"));
        List<String> snippets = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("../docs/spark.md")))
                .results()
                .map(match -> match.group(1))
                .toList();
        assertThat(snippets)
                .isNotEmpty()
                .allSatisfy(snippet -> assertThat(source).containsIgnoringWhitespaces(snippet));
    }
}
