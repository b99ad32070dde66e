package io.hrs.external.internal.merge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class RowsTest {
    @Test
    void aTwinGoesOffAHeapThatHasNoRoomForIt() throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process child = new ProcessBuilder(
                        java,
                        "-Xmx64m",
                        "-XX:+UseG1GC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        getClass().getName())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(child.getInputStream().readAllBytes(), UTF_8)).contains("on the heap: false");
    }

    public static void main(String[] arguments) {
        Rows rows = new Rows(Column.of(new long[5 << 20]), null);
        System.out.println("on the heap: " + rows.allocateTwin().keys().hasArray() + ", " + rows.length());
    }
}
