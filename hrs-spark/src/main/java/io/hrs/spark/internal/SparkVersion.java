package io.hrs.spark.internal;

/** Stops an old Spark with a message, before a class that it lacks is needed. */
public final class SparkVersion {
    private static final int FIRST_MAJOR = 4;

    private SparkVersion() {}

    public static void check() {
        String version = org.apache.spark.package$.MODULE$.SPARK_VERSION();
        if (Integer.parseInt(version.substring(0, version.indexOf('.'))) < FIRST_MAJOR) {
            throw new IllegalStateException("HRS needs Spark " + FIRST_MAJOR + ", but this is Spark " + version);
        }
    }
}
