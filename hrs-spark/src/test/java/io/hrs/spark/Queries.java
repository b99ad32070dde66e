package io.hrs.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Seeded tables and queries, whose answers must be the same with the extension and without it. */
final class Queries {
    static final String ENABLED = "spark.hrs.sort.enabled";

    /** Columns of a random long h. Each has ties, so that later keys decide. */
    private static final List<String> COLUMNS = List.of(
            "h % 2 = 0",
            "tinyint(h % 100)",
            "smallint(h % 3)",
            "int(h % 50) * 40000000",
            "xxhash64(h % 20)",
            "element_at(array(-0.0D, 0.0D, double('NaN'), double('inf'), -1.5D, 4.9E-324D), int(pmod(h, 6)) + 1)",
            "element_at(array(-0.0F, 0.0F, float('NaN'), float('-inf'), 2.5F), int(pmod(h, 5)) + 1)",
            "cast(h % 999 / 100 as decimal(9, 2))",
            "cast(h % 9 as decimal(20, 2))",
            "cast(xxhash64(h % 30) as decimal(38, 0)) * (h % 3)",
            "date_from_unix_date(int(h % 40))",
            "timestamp_micros(h % 70 * 999999937)",
            "make_ym_interval(0, int(h % 9))",
            "concat(repeat('same ', int(pmod(h, 4))), element_at(array('', chr(0), 'é', '\uffee', '\ud83d\ude00', 'z'), int(pmod(h, 6)) + 1))",
            "string(h % 5000)",
            "unhex(hex(h % 300))");

    private static final List<String> DIRECTIONS = List.of("", " desc", " asc nulls last", " desc nulls first");

    private Queries() {}

    /** Runs one query of each kind. */
    static void assertSame(SparkSession spark, long seed, int rows) {
        Random random = new Random(seed);
        List<String> columns = new ArrayList<>(
                List.of("id", "array(id, 1) as list", "repeat('x', if(id = 7, 300000, int(id % 90))) as padding"));
        List<String> keys = new ArrayList<>();
        for (int key = 0, count = random.nextInt(2, 5); key < count; key++) {
            String hash = "xxhash64(id, " + random.nextInt() + ")";
            String value = COLUMNS.get(Math.floorMod(key == 0 ? seed : random.nextInt(), COLUMNS.size()))
                    .replaceAll("\\bh\\b", hash);
            columns.add((random.nextBoolean() ? value : "if(hash(id, " + key + ") % 7 = 0, null, " + value + ")")
                    + " as k" + key);
            keys.add("k" + key + DIRECTIONS.get(random.nextInt(DIRECTIONS.size())));
        }
        spark.range(0, rows, 1, 3).selectExpr(columns.toArray(String[]::new)).createOrReplaceTempView("t");
        String order = String.join(", ", keys) + ", id desc";
        String query = switch ((int) (seed % 4)) {
            case 0 -> "select * from t order by " + order;
            case 1 -> "select * from t sort by " + order;
            case 2 ->
                "select id, row_number() over (partition by k1 order by " + order
                        + "), lag(padding) over (partition by k0 order by id) from t order by id";
            default ->
                "select /*+ merge(b) */ a.id, b.padding from t a left join t b on a.k0 = b.k0 and a.k1 = b.k1 and a.id = b.id order by a.id";
        };
        assertSame(spark, query, "seed " + seed + ": " + columns);
    }

    static void assertSame(SparkSession spark, String query, String description) {
        Dataset<Row> ours = spark.sql(query);
        List<Row> actual = ours.collectAsList();
        assertThat(ours.queryExecution().executedPlan().toString())
                .as(description)
                .contains("HrsSort");
        spark.conf().set(ENABLED, false);
        try {
            Dataset<Row> theirs = spark.sql(query);
            assertThat(theirs.collectAsList().equals(actual))
                    .as(query + "; " + description)
                    .isTrue();
            assertThat(theirs.queryExecution().executedPlan().toString()).doesNotContain("HrsSort");
        } finally {
            spark.conf().unset(ENABLED);
        }
    }
}
