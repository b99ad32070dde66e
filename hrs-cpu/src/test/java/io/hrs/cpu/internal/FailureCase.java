package io.hrs.cpu.internal;

import static io.hrs.ElementType.BYTE;
import static io.hrs.ElementType.DOUBLE;
import static io.hrs.ElementType.FLOAT;
import static io.hrs.ElementType.INT;
import static io.hrs.ElementType.LONG;
import static io.hrs.ElementType.SHORT;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.RecordLayout;
import io.hrs.SortKey;
import io.hrs.SortOptions;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.cpu.internal.plan.Plan;
import io.hrs.cpu.internal.plan.SortKind;
import io.hrs.cpu.internal.plan.Tuning;
import io.hrs.internal.threads.Workers;
import io.hrs.reference.internal.ReferenceProvider;
import io.hrs.spi.Availability;
import io.hrs.spi.Backend;
import io.hrs.spi.BackendProvider;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.stream.LongStream;

/**
 * A short operation that takes one way through the code, to be failed at each of its steps.
 *
 * @param way a method, as {@code Class.method}, that shows the way was taken
 * @param input the columns, whose elements of one index belong together; a byte column of {@link #RECORDS} records is those
 */
record FailureCase(
        String name,
        String way,
        Function<Executor, Sorter> opener,
        Memory memory,
        List<Column> input,
        Operation operation) {
    private static final SortOptions PLAIN = SortOptions.defaults();
    private static final SortOptions STABLE = PLAIN.stable();
    private static final Tuning TINY = new Tuning(8, 32, 16, 256, 32, 128);
    private static final int RECORD_BYTES = 12;
    private static final int RECORDS = 24;

    interface Operation {
        /** Returns the result, or null if it is in the columns. */
        Object apply(Sorter sorter, Column[] columns);
    }

    enum Memory {
        ARRAYS,
        BUFFERS,
        /** An array, a direct buffer and a heap buffer in each column. */
        JOINED,
        /** The last column is confined, and any other is an array. */
        CONFINED;

        Column allocate(ElementType type, int length) {
            return switch (this) {
                case ARRAYS -> Column.allocateArray(type, length);
                case BUFFERS ->
                    Column.of(ByteBuffer.allocateDirect(length * type.bytes()).order(ByteOrder.nativeOrder()), type);
                case CONFINED -> ConfinedMemory.allocate(type, length);
                case JOINED ->
                    Column.concat(
                            ARRAYS.allocate(type, length / 3),
                            BUFFERS.allocate(type, length / 3),
                            Column.of(ByteBuffer.allocate((length - length / 3 * 2) * type.bytes()), type));
            };
        }
    }

    static List<FailureCase> all() {
        List<FailureCase> cases = new ArrayList<>();
        addLocalSorts(cases);
        addPasses(cases, 1, Memory.ARRAYS);
        addPasses(cases, 1, Memory.JOINED);
        addPasses(cases, 3, Memory.ARRAYS);
        addPasses(cases, 3, Memory.BUFFERS);
        for (Memory memory : Memory.values()) {
            if (memory != Memory.CONFINED || ConfinedMemory.EXISTS) {
                addOperations(cases, memory);
            }
        }
        return cases;
    }

    /** Each is descending or unsigned, so that the keys are mapped where they lie, and none is left to the JDK. */
    private static void addLocalSorts(List<FailureCase> cases) {
        Adder small = new Adder(cases, "in place", FailureCase::cpu, Memory.ARRAYS);
        SortOptions down = PLAIN.descending();
        small.sort("digits", "LongDigitSort.scatter", down, column(LONG, 100, FailureCase::random));
        small.sort(
                "three digits",
                "IntDigitSort.scatter",
                down,
                column(INT, 100, i -> random(i) & 0x7F7F7F & random(i + 999) | random(i) & 0x400000));
        small.sort("one digit", "IntDigitSort.rewrite", down, column(INT, 200, i -> i * 7 % 13));
        small.sort(
                "frequent key",
                "LongFrequentKeySort.dropCopies",
                down,
                column(LONG, 96, i -> i % 24 == 0 || i % 2 == 1 ? 5 : random(i)));
        small.sort(
                "nearly one key",
                "IntFrequentKeySort.skipCopies",
                down,
                column(INT, 160, i -> i % 5 == 1 ? random(i) : 5));
        small.sort(
                "strays",
                "LongNearlySorted.merge",
                down,
                column(LONG, 200, i -> i % 31 == 30 ? random(i) % 200 : 200 - i));
        small.sort("many strays", "IntNearlySorted.sort", down, column(INT, 120, i -> i > 40 ? random(i) : 200 - i));
        small.sort("runs", "LongRunMerge.stepFromBothEnds", down, column(LONG, 72, i -> i % 24 * 9 + random(i) % 4));
        small.sort(
                "even runs", "IntRunMerge.stepWithBranches", down, column(INT, 80, i -> Math.min(2 * i, 161 - 2 * i)));
        small.sort(
                "reversed",
                "LongLoops.swapReversed",
                PLAIN,
                column(LONG, 50, i -> 50 - i).asUnsigned());
    }

    private static void addPasses(List<FailureCase> cases, int threads, Memory memory) {
        Adder passes = new Adder(cases, threads + " threads", executor -> planned(threads, executor), memory);
        int length = threads == 1 ? 300 : 260;
        Column rows = column(INT, length, i -> i);
        passes.sort("pass", "CountingPass.settle", PLAIN, column(DOUBLE, length, FailureCase::random));
        passes.sort(
                "stable pass", "CountingPass.restoreOrder", STABLE, column(LONG, length, i -> random(i) % 90), rows);
        passes.sort(
                "deep passes",
                "MergedDigit.fit",
                PLAIN.descending(),
                column(INT, length, i -> random(i) >>> (33 + i % 24)),
                column(LONG, length, i -> i));
        passes.sort(
                "tally of one", "LongTally.gatherByKey", PLAIN, column(LONG, length, i -> i % 5 < 3 ? 7 : random(i)));
        passes.sort(
                "tally of several",
                "IntTally.gatherByTable",
                PLAIN.descending(),
                column(FLOAT, length, i -> i % 4 == 0 ? random(i) : i % 3));
        passes.sort(
                "pass over runs",
                "IntColumnAccess.bufferLoaded",
                STABLE,
                column(LONG, length, i -> i < 200 ? i / 70 : i - 260),
                rows);
        passes.sort("reversal", "PresortedScan.reverseTies", STABLE, column(LONG, length, i -> -i / 20), rows);
    }

    private static void addOperations(List<FailureCase> cases, Memory memory) {
        int length = 42;
        Column keys = column(LONG, length, i -> random(i) % 30);
        Column rows = column(INT, length, i -> i);
        Column shorts = column(SHORT, length, FailureCase::random);
        Adder cpu = new Adder(cases, "cpu", FailureCase::cpu, memory);
        cpu.sort("keys", "LongKeySort.sort", PLAIN.descending(), column(DOUBLE, length, FailureCase::random));
        cpu.sort("pairs", "IndexSort.sort", STABLE, keys, column(FLOAT, length, i -> i));
        cpu.sort("narrow keys", "ColumnSort.copyBack", STABLE, shorts, keys);
        cpu.sort("narrow values", "ColumnSort.copyBack", STABLE, keys, shorts);
        Column offsets = Column.of(new int[] {0, 7, 7, 30, 36, length});
        cpu.add("segments", "LongSegmentSort.storeRows", List.of(keys, rows), (sorter, c) -> {
            sorter.sortSegments(c[0], c[1], offsets, STABLE);
            return null;
        });
        cpu.add("segments of keys", "LongSegmentSort.storeColumns", List.of(keys), (sorter, c) -> {
            sorter.sortSegments(c[0], offsets, PLAIN.descending());
            return null;
        });
        new Adder(
                        cases,
                        "no memory",
                        executor -> Sorters.open(
                                new CpuProvider(), SorterConfig.defaults().withMemoryLimit(0)),
                        memory)
                .add("short segments", "SegmentSort.insert", List.of(keys, rows), (sorter, c) -> {
                    sorter.sortSegments(c[0], c[1], Column.of(new int[] {0, 7, 7, 12}), STABLE);
                    return null;
                });
        cpu.add("selection", "ColumnSort.select", List.of(keys, rows), (sorter, c) -> {
            sorter.select(c[0], c[1], 20, PLAIN);
            return null;
        });
        cpu.sort("counting", "CountingSort.write", PLAIN, column(BYTE, 72, FailureCase::random));
        int[] order = LongStream.range(0, length)
                .mapToInt(i -> (int) (i * 5 + 1) % length)
                .toArray();
        cpu.add("permute", "Permutation.rearrange", List.of(keys, rows, shorts), (sorter, c) -> {
            sorter.permute(order, c);
            return null;
        });
        Column records = column(BYTE, RECORDS * RECORD_BYTES, i -> i % RECORD_BYTES < 7 ? 0 : random(i) % 3);
        cpu.add("records", "RecordSort.rearrange", List.of(records), (sorter, c) -> {
            sorter.sortRecords(c[0], RecordLayout.withByteKey(RECORD_BYTES, 0, 10), PLAIN);
            return null;
        });
        cpu.add("argsort", "ColumnSort.argsort", List.of(keys), (sorter, c) -> sorter.argsort(c[0], STABLE));
        cpu.add(
                "several keys",
                "Encoding.fillNumbers",
                List.of(keys, shorts),
                (sorter, c) -> sorter.argsort(List.of(SortKey.ascending(c[0]), SortKey.descending(c[1]))));
        cpu.add("top keys", "TopK.collectByTightening", List.of(keys), (sorter, c) -> sorter.argTopK(c[0], 10, PLAIN));
        cpu.add("objects", "ObjectSort.sort", List.of(keys), (sorter, c) -> {
            sorter.sortByLong(new ColumnList(c[0]), Long::longValue, PLAIN);
            return null;
        });
        new Adder(
                        cases,
                        "no memory",
                        executor -> Sorters.open(
                                new CpuProvider(), SorterConfig.defaults().withMemoryLimit(0)),
                        memory)
                .sort("exchanges", "ExchangeSort.swapPairs", PLAIN, keys.slice(0, 18), rows.slice(0, 18));
        new Adder(
                        cases,
                        "reference",
                        executor -> Sorters.open(new ReferenceProvider(), SorterConfig.defaults()),
                        memory)
                .sort("pairs", "ReferenceBackend.rearrange", STABLE, keys, rows);
        if (memory == Memory.ARRAYS) {
            Column runs = column(FLOAT, 200, i -> i % 50 == 0 ? Integer.MIN_VALUE : Float.floatToRawIntBits(i % 100));
            cpu.add("the JDK's merge", "JdkFloats.sort", List.of(runs), (sorter, c) -> {
                sorter.sort((float[]) c[0].array());
                return null;
            });
            cpu.add(
                    "the JDK's quicksort",
                    "Sorter.sort",
                    List.of(column(LONG, 250, FailureCase::random)),
                    (sorter, c) -> {
                        sorter.sort((long[]) c[0].array());
                        return null;
                    });
        }
    }

    private record Adder(List<FailureCase> cases, String group, Function<Executor, Sorter> opener, Memory memory) {
        void add(String name, String way, List<Column> input, Operation operation) {
            cases.add(new FailureCase(name + ", " + group + ", " + memory, way, opener, memory, input, operation));
        }

        void sort(String name, String way, SortOptions options, Column... input) {
            add(name, way, List.of(input), (sorter, c) -> {
                if (c.length == 1) {
                    sorter.sort(c[0], options);
                } else {
                    sorter.sort(c[0], c[1], options);
                }
                return null;
            });
        }
    }

    /** A list that, unlike the JDK's, can fail while it is being rearranged. */
    private static final class ColumnList extends AbstractList<Long> {
        private final Column column;

        ColumnList(Column column) {
            this.column = column;
        }

        @Override
        public Long get(int index) {
            return column.getBits(index);
        }

        @Override
        public Long set(int index, Long item) {
            Long before = get(index);
            column.setBits(index, item);
            return before;
        }

        @Override
        public int size() {
            return (int) column.length();
        }
    }

    private static long random(int i) {
        return new SplittableRandom(i).nextLong();
    }

    private static Column column(ElementType type, int length, IntToLongFunction bits) {
        Column column = Column.allocateArray(type, length);
        for (int i = 0; i < length; i++) {
            column.setBits(i, bits.applyAsLong(i));
        }
        return column;
    }

    private static Sorter cpu(Executor executor) {
        return Sorters.open(new CpuProvider(), SorterConfig.defaults().withExecutor(executor));
    }

    /** No plan that the backend fits has several threads for so few keys. */
    private static Sorter planned(int threads, Executor executor) {
        BackendProvider provider = new BackendProvider() {
            @Override
            public String name() {
                return "planned";
            }

            @Override
            public Availability probe(String selector) {
                return Availability.available("a fixed plan");
            }

            @Override
            public Backend open(String selector, SorterConfig config) {
                Workers workers = Workers.of(config.withThreads(threads).withExecutor(executor));
                return request -> {
                    Plan plan = new Plan(SortKind.of(request, false), threads, 8, 4, 32, 4);
                    return Objects.requireNonNull(
                            new HybridSort(
                                            request,
                                            HybridSort.EVERY_KEY,
                                            plan,
                                            TINY,
                                            new Workspaces(0, 1, null),
                                            workers)
                                    .run(),
                            "no room, as staged");
                };
            }
        };
        return Sorters.open(provider, SorterConfig.defaults());
    }

    /** Returns room for the input. */
    Column[] allocate() {
        Column[] columns = new Column[input.size()];
        for (int i = 0; i < columns.length; i++) {
            Column column = input.get(i);
            Memory place = memory == Memory.CONFINED && i < columns.length - 1 ? Memory.ARRAYS : memory;
            Column room = place.allocate(column.type(), (int) column.length());
            columns[i] = column.isUnsigned() ? room.asUnsigned() : room;
        }
        return columns;
    }

    void fill(Column[] columns) {
        for (int i = 0; i < columns.length; i++) {
            input.get(i).copyTo(columns[i]);
        }
    }

    /** Returns a hash of each row or record, in their order. */
    static long[] rows(Column... columns) {
        int width = columns[0].type() == BYTE && columns[0].length() == RECORDS * RECORD_BYTES ? RECORD_BYTES : 1;
        long[] rows = new long[(int) columns[0].length() / width];
        for (Column column : columns) {
            for (int i = 0; i < column.length(); i++) {
                rows[i / width] = rows[i / width] * 0x9E3779B97F4A7C15L + column.getBits(i);
            }
        }
        return rows;
    }

    /** Returns what is the same for any order of the same rows. */
    static long[] contents(Column... columns) {
        long[] rows = rows(columns);
        Arrays.sort(rows);
        return rows;
    }

    @Override
    public String toString() {
        return name;
    }
}
