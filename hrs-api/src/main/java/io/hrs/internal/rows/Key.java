package io.hrs.internal.rows;

import io.hrs.Column;
import io.hrs.RecordLayout;
import io.hrs.SortOptions;
import io.hrs.internal.memory.Bytes;
import io.hrs.internal.operations.Offsets;
import io.hrs.internal.operations.Ranking;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.KeyOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One key of the rows, as a {@link io.hrs.SortKey} describes it: its values, its direction and its nulls. Immutable. */
public final class Key {
    /** Makes the field of the values. The filler is a row that has a value, if there are nulls. */
    private interface Values {
        Field field(@Nullable Nulls nulls, int filler, int rows, Workers workers);
    }

    private final long length;
    private final List<Column> columns;
    private final Values values;
    private final @Nullable String @Nullable [] strings;
    private final @Nullable Bytes validity;
    private final boolean nullsFirst;

    private Key(
            long length,
            List<Column> columns,
            Values values,
            @Nullable String @Nullable [] strings,
            @Nullable Bytes validity,
            boolean nullsFirst) {
        this.length = length;
        this.columns = columns;
        this.values = values;
        this.strings = strings;
        this.validity = validity;
        this.nullsFirst = nullsFirst;
    }

    private static Key of(long length, List<Column> columns, Values values) {
        return new Key(length, columns, values, null, null, false);
    }

    private static Values measured(Numbers numbers) {
        return (nulls, filler, rows, workers) -> NumberField.measure(
                nulls == null ? numbers : numbers.filling(nulls, numbers.rank(filler)), rows, workers);
    }

    public static Key ofNumbers(Column column, SortOptions options) {
        Ranking ranking = Ranking.of(column, options);
        return of(column.length(), List.of(column), measured(Numbers.of(column, ranking)));
    }

    public static Key ofStrings(@Nullable String[] strings, SortOptions options) {
        refuseBitRange(options);
        return new Key(
                strings.length,
                List.of(),
                (nulls, filler, rows, workers) -> new StringField(strings, nulls, options.isDescending()),
                strings,
                null,
                false);
    }

    /** The offsets are checked when rows are sorted, since they may change until then. */
    public static Key ofBytes(Bytes bytes, Column offsets, SortOptions options) {
        return of(
                Math.max(0, offsets.length() - 1), List.of(bytes.column(), offsets), (nulls, filler, rows, workers) -> {
                    Offsets.check(offsets, bytes.column().length(), "bytes");
                    return BytesField.between(bytes, offsets, nulls, options.isDescending());
                });
    }

    public static Key ofRecords(Bytes records, RecordLayout layout, SortOptions options) {
        long count = records.column().length() / layout.recordSize();
        List<Column> columns = List.of(records.column());
        if (layout.keyType().isPresent()) {
            Ranking ranking = Ranking.of(KeyOrder.of(layout.keyType().orElseThrow(), layout.isUnsigned(), options));
            return of(count, columns, measured(Numbers.of(records, layout, ranking)));
        }
        refuseBitRange(options);
        return of(
                count,
                columns,
                (nulls, filler, rows, workers) -> BytesField.inRecords(records, layout, nulls, options.isDescending()));
    }

    private static void refuseBitRange(SortOptions options) {
        if (options.hasBitRange()) {
            throw new IllegalArgumentException("bit ranges are for integer keys, not strings");
        }
    }

    public Key withValidity(Bytes bitmap) {
        return new Key(length, columns, values, strings, bitmap, nullsFirst);
    }

    public Key withNullsFirst() {
        return new Key(length, columns, values, strings, validity, true);
    }

    public long length() {
        return length;
    }

    boolean isConfined() {
        return columns.stream().anyMatch(Column::isConfined)
                || (validity != null && validity.column().isConfined());
    }

    /** Adds a bit that places the nulls, if there are any, and then the values. There must be a row. */
    void addFields(List<Field> fields, Workers workers) {
        Nulls nulls = validity == null && strings == null ? null : new Nulls(validity, strings);
        int filler = 0;
        if (nulls != null) {
            Nulls flags = nulls;
            int flip = nullsFirst ? 1 : 0;
            NumberField placement = NumberField.measure(row -> flags.flag(row) ^ flip, (int) length, workers);
            if (placement.bits() == 0 && nulls.has(0)) {
                return;
            }
            fields.add(placement);
            while (nulls.has(filler)) {
                filler++;
            }
            nulls = placement.bits() == 0 ? null : nulls;
        }
        fields.add(values.field(nulls, filler, (int) length, workers));
    }
}
