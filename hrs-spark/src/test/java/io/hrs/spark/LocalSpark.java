package io.hrs.spark;

import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** Spark on this machine alone: bound to loopback, without a UI. */
public final class LocalSpark {
    /** Tries of a task before its job fails. */
    private static final int ATTEMPTS = 2;

    private LocalSpark() {}

    public static SparkSession.Builder builder() {
        return SparkSession.builder()
                .appName("hrs")
                .config("spark.ui.enabled", false)
                .config("spark.sql.extensions", HrsExtensions.class.getName())
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.sql.warehouse.dir", "target/spark-warehouse");
    }

    /** Spark compares the attempts at a task from 4.1 on. */
    public static boolean hasChecksums() {
        return !org.apache.spark.package$.MODULE$.SPARK_VERSION().startsWith("4.0.");
    }

    /** Returns the session that the tests share. Its tasks have 17 MB between them, so that small inputs spill. */
    static SparkSession session() {
        return builder()
                .master("local[2," + ATTEMPTS + "]")
                .config("spark.memory.fraction", 0.01)
                .config("spark.buffer.pageSize", "256k")
                .config("spark.sql.shuffle.partitions", 2)
                .config("spark.sql.adaptive.enabled", false)
                .config("spark.unsafe.exceptionOnMemoryLeak", true)
                .getOrCreate();
    }

    public static JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(session().sparkContext());
    }
}
