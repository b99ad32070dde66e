package io.hrs;

import static io.hrs.ElementType.DOUBLE;
import static io.hrs.ElementType.INT;
import static io.hrs.ElementType.LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.IntBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ColumnTest {
    static long[] bits(Column column) {
        return LongStream.range(0, column.length()).map(column::getBits).toArray();
    }

    private static List<Column> everyKind(ElementType type) {
        int bytes = 10 * type.bytes();
        return List.of(
                Column.allocateArray(type, 13).slice(2, 12),
                Column.of(ByteBuffer.allocate(bytes), type),
                Column.of(ByteBuffer.allocateDirect(bytes + 1).position(1).order(ByteOrder.LITTLE_ENDIAN), type),
                Column.allocate(type, 10),
                typedView(ByteBuffer.allocateDirect(bytes).order(ByteOrder.LITTLE_ENDIAN), type),
                typedView(ByteBuffer.allocate(bytes), type),
                Column.concat(Column.allocateArray(type, 4), Column.allocateArray(type, 0), Column.allocate(type, 8))
                        .slice(1, 11));
    }

    @ParameterizedTest
    @EnumSource
    void copiesBetweenEveryTwoKindsKeepTheBits(ElementType type) {
        for (Column source : everyKind(type)) {
            for (int i = 0; i < 10; i++) {
                source.setBits(i, 0x7FF1_0203_FF81_8485L * (i + 1));
            }
            assertThat(bits(source)).doesNotHaveDuplicates();
            for (Column target : everyKind(type)) {
                source.copyTo(target);
                assertThat(bits(target)).isEqualTo(bits(source));
            }
        }
    }

    @Test
    void bulkAccessCrossesPieces() {
        for (Column column : everyKind(DOUBLE)) {
            column.writeBits(1, new long[] {9, 1, 2, 3, 4, 5, 9}, 1, 5);
            long[] read = new long[8];
            column.readBits(0, read, 1, 7);
            assertThat(read).containsExactly(0, 0, 1, 2, 3, 4, 5, 0);
        }
    }

    @Test
    void aBuffersPositionLimitAndOrderCountAndAreLeftAlone() {
        ByteBuffer buffer = ByteBuffer.wrap(new byte[] {9, 1, 0, 0, 0, 2, 0, 0, 0, 9})
                .position(1)
                .limit(9);
        Column big = Column.of(buffer, INT);
        Column little = Column.of(buffer.order(ByteOrder.LITTLE_ENDIAN), INT);
        assertThat(bits(big)).containsExactly(1 << 24, 2 << 24);
        assertThat(bits(little)).containsExactly(1, 2);
        assertThat(buffer.position()).isEqualTo(1);
        assertThat(buffer.limit()).isEqualTo(9);
    }

    @Test
    void signednessDecidesHowBitsAreExtended() {
        Column column = Column.of(new int[] {-1, -1});
        assertThat(column.getBits(0)).isEqualTo(-1);
        assertThat(column.asUnsigned().slice(1, 2).getBits(0)).isEqualTo(0xFFFF_FFFFL);
        assertThat(Column.of(new char[] {'\uffff'}).getBits(0)).isEqualTo(0xFFFF);
    }

    @Test
    void onlyAViewOfOneArrayExposesIt() {
        long[] array = new long[9];
        Column slice = Column.concat(Column.of(array).slice(2, 7)).slice(1, 3);
        assertThat(slice.array()).isSameAs(array);
        assertThat(slice.arrayOffset()).isEqualTo(3);
        assertThat(Column.allocate(LONG, 1).hasArray()).isFalse();
        assertThatThrownBy(Column.allocate(LONG, 0)::array).isInstanceOf(UnsupportedOperationException.class);
    }

    @Test
    void accessOutsideTheViewIsRefused() {
        Column column = Column.of(new int[10]).slice(2, 5);
        assertThatThrownBy(() -> column.getBits(3)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> column.setBits(-1, 0)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> column.slice(2, 1)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> column.writeBits(1, new int[9], 0, 3)).isInstanceOf(IndexOutOfBoundsException.class);
    }

    @Test
    void badArgumentsAreRefused() {
        Column ints = Column.of(new int[1]);
        assertThatIllegalArgumentException().isThrownBy(() -> Column.of((int[]) null));
        assertThatIllegalArgumentException().isThrownBy(() -> Column.of(ByteBuffer.allocate(7), INT));
        assertThatIllegalArgumentException().isThrownBy(() -> Column.allocate(INT, -1));
        assertThatIllegalArgumentException().isThrownBy(() -> Column.allocate(LONG, Long.MAX_VALUE));
        assertThatIllegalArgumentException().isThrownBy(Column::concat);
        assertThatIllegalArgumentException().isThrownBy(() -> Column.concat(ints, ints.asUnsigned()));
        assertThatIllegalArgumentException().isThrownBy(Column.of(new float[1])::asUnsigned);
        assertThatIllegalArgumentException().isThrownBy(() -> ints.readBits(0, new long[1], 0, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> ints.copyTo(Column.of(new float[1])));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ints.copyTo(Column.of(ByteBuffer.allocate(4).asReadOnlyBuffer(), INT)));
    }

    private static Column typedView(ByteBuffer bytes, ElementType type) {
        return switch (type) {
            case BYTE -> Column.of(bytes, type);
            case SHORT -> Column.of(bytes.asShortBuffer());
            case CHAR -> Column.of(bytes.asCharBuffer());
            case INT -> Column.of(bytes.asIntBuffer());
            case LONG -> Column.of(bytes.asLongBuffer());
            case FLOAT -> Column.of(bytes.asFloatBuffer());
            case DOUBLE -> Column.of(bytes.asDoubleBuffer());
        };
    }

    @Test
    void aTypedBufferOverAnArrayIsThatArray() {
        Column column = Column.of(IntBuffer.wrap(new int[] {1, 2, 3, 4}, 1, 2));
        assertThat(column.arrayOffset()).isEqualTo(1);
        assertThat(column.toIntArray()).containsExactly(2, 3);
        assertThatIllegalArgumentException().isThrownBy(column::toLongArray);
        assertThat(Column.of(CharBuffer.wrap("ab")).toCharArray()).containsExactly('a', 'b');
    }

    @Test
    void onlyShortsAreHalves() {
        Column halves = Column.of(new short[2]).asFloat16();
        assertThat(halves.slice(0, 1).isFloat16()).isTrue();
        assertThatIllegalArgumentException().isThrownBy(Column.of(new char[1])::asBFloat16);
        assertThatIllegalArgumentException().isThrownBy(halves::asUnsigned);
        assertThatIllegalArgumentException().isThrownBy(() -> Column.concat(halves, halves.asBFloat16()));
    }

    @Test
    void aSegmentIsReadInTheOrderGivenAtAnyLength(@TempDir Path folder) throws Exception {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Column.ofSegment(new int[1], INT, ByteOrder.BIG_ENDIAN))
                .withMessageContaining("MemorySegment");
        assumeTrue(Runtime.version().feature() >= 22);
        Class<?> arenas = Class.forName("java.lang.foreign.Arena");
        long bytes = (2L << 30) + 8;
        try (AutoCloseable arena =
                        (AutoCloseable) arenas.getMethod("ofConfined").invoke(null);
                FileChannel file = FileChannel.open(
                        folder.resolve("sparse"),
                        StandardOpenOption.CREATE_NEW,
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE)) {
            file.write(ByteBuffer.wrap(new byte[] {7, 0, 0, 0}), bytes - 4);
            Object segment = FileChannel.class
                    .getMethod("map", FileChannel.MapMode.class, long.class, long.class, arenas)
                    .invoke(file, FileChannel.MapMode.READ_WRITE, 0L, bytes, arena);
            Column little = Column.ofSegment(segment, INT, ByteOrder.LITTLE_ENDIAN);

            assertThat(little.length()).isEqualTo(bytes / 4);
            assertThat(little.getBits(bytes / 4 - 1)).isEqualTo(7);
            assertThat(little.isConfined()).isTrue();
            assertThat(Column.ofSegment(segment, INT, ByteOrder.BIG_ENDIAN).getBits(bytes / 4 - 1))
                    .isEqualTo(7 << 24);
        }
    }

    @Test
    void floatsComeOutOfASliceAsAnArray() {
        assertThat(Column.of(new float[] {1, -0f, Float.NaN, 4}).slice(1, 3).toFloatArray())
                .containsExactly(-0f, Float.NaN);
        assertThatIllegalArgumentException().isThrownBy(Column.of(new int[1])::toFloatArray);
    }
}
