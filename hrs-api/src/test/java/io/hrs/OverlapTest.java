package io.hrs;

import static io.hrs.ElementType.BYTE;
import static io.hrs.ElementType.INT;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OverlapTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void slicesOfOneBufferOverlapExactlyIfTheirRangesDo(boolean direct) {
        Random random = new Random(1);
        byte[] content = new byte[600];
        random.nextBytes(content);
        ByteBuffer memory = (direct ? ByteBuffer.allocateDirect(600) : ByteBuffer.allocate(600)).put(0, content);
        int overlapping = 0;
        for (int round = 0; round < 5000; round++) {
            Column[] pieces = new Column[2 + random.nextInt(4)];
            boolean[] used = new boolean[600];
            boolean expected = false;
            for (int p = 0; p < pieces.length; p++) {
                int from = random.nextInt(450);
                int length = random.nextInt(random.nextBoolean() ? 10 : 150);
                pieces[p] = Column.of(memory.slice(from, length), BYTE);
                for (int i = from; i < from + length; i++) {
                    expected |= used[i];
                    used[i] = true;
                }
            }
            assertThat(Column.overlap(Column.concat(pieces)))
                    .as("round " + round)
                    .isEqualTo(expected);
            overlapping += expected ? 1 : 0;
        }
        assertThat(overlapping).isBetween(1000, 4000);
        assertThat(memory).isEqualTo(ByteBuffer.wrap(content));
    }

    @Test
    void anArrayOverlapsABufferThatWrapsIt() {
        byte[] bytes = new byte[16];
        Column tail = Column.of(ByteBuffer.wrap(bytes, 8, 8), INT);
        assertThat(Column.overlap(Column.of(bytes).slice(7, 9), tail)).isTrue();
        assertThat(Column.overlap(Column.of(bytes).slice(6, 8), tail)).isFalse();
    }

    @Test
    void twoMappingsOfOneFileOverlap(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("keys"), new byte[40_000]);
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            Column head = Column.of(channel.map(FileChannel.MapMode.READ_WRITE, 0, 20_000), INT);
            Column tail = Column.of(channel.map(FileChannel.MapMode.READ_WRITE, 19_996, 20_004), INT);
            assertThat(Column.overlap(head, tail)).isTrue();
            assertThat(Column.overlap(head, tail.slice(1, 5001))).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void typedViewsOverlapWhatTheyView(boolean direct) {
        ByteBuffer memory = direct ? ByteBuffer.allocateDirect(800) : ByteBuffer.allocate(800);
        Column doubles = Column.of(memory.slice(8, 400).asDoubleBuffer());
        assertThat(Column.overlap(doubles, Column.of(memory.slice(407, 40), BYTE)))
                .isTrue();
        assertThat(Column.overlap(doubles, Column.of(memory.slice(408, 40), BYTE)))
                .isFalse();
        assertThat(Column.overlap(doubles, Column.of(memory.slice(100, 2).asCharBuffer())))
                .isTrue();
        assertThat(memory).isEqualTo(ByteBuffer.allocate(800));
    }
}
