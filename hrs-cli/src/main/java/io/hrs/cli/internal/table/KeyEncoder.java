package io.hrs.cli.internal.table;

import io.hrs.cli.internal.table.KeySpec.Reading;
import io.hrs.cli.internal.table.TableOptions.DecimalMark;
import io.hrs.cli.internal.text.Decimal;
import io.hrs.external.RowBatch;
import org.jspecify.annotations.Nullable;

/** Turns the cells of one column into parts of keys, with missing values last in either direction. One thread uses it. */
final class KeyEncoder {
    private final Reading type;
    private final boolean descending;
    private final @Nullable DecimalMark mark;
    private final Decimal decimal = new Decimal();
    private final Dates dates;

    KeyEncoder(Reading type, boolean descending, TableOptions options) {
        this.type = type;
        this.descending = descending;
        mark = options.decimalMark;
        dates = new Dates(options.dateOrder);
    }

    /** Throws {@link BadCell} if the cell does not fit the column. */
    void add(Cell cell, RowBatch batch) {
        if (type == Reading.WORDS || type == Reading.TEXT) {
            boolean missing = type == Reading.TEXT ? cell.length() == 0 : Kind.isMissingWord(cell);
            batch.addNullFlag(missing, false);
            if (!missing) {
                batch.addKey(cell.bytes, cell.start, cell.end, descending);
            }
            return;
        }
        cell.trim();
        if (cell.length() == 0 || !(type == Reading.DATE ? addDate(cell, batch) : addNumber(cell, batch))) {
            // No number or date has this word, in either direction.
            batch.addKey(Long.MAX_VALUE, false);
        }
    }

    /** Returns false for a missing value. */
    private boolean addNumber(Cell cell, RowBatch batch) {
        if (type == Reading.DOUBTFUL_NUMBER && cell.text().contains(".") && Numbers.looksLikeOne(cell.text())) {
            throw new BadCell(
                    "may have a decimal point or a separator of thousands; pass --decimal point or --decimal comma");
        }
        boolean isPlain = mark == DecimalMark.COMMA ? isNumberWithComma(cell) : isNumber(cell);
        if ((!isPlain && !respell(cell)) || decimal.isNan()) {
            return false;
        }
        decimal.addTo(batch, cell.bytes, cell.start, descending, true);
        return true;
    }

    private boolean isNumber(Cell cell) {
        return cell.length() <= Numbers.MAX_BYTES && decimal.scan(cell.bytes, cell.start) == cell.end;
    }

    /** Takes the common case, digits around one comma, without making a string. */
    private boolean isNumberWithComma(Cell cell) {
        int commas = 0;
        for (int at = cell.start; at < cell.end; at++) {
            byte character = cell.bytes[at];
            commas += character == ',' ? 1 : 0;
            if (character != ',' && (character < '0' || character > '9') && (character != '-' || at > cell.start)) {
                return false;
            }
        }
        if (commas > 1) {
            return false;
        }
        cell.replace((byte) ',', (byte) '.');
        return isNumber(cell);
    }

    /** Scans a number that needs another spelling first. Returns false for a missing value. */
    private boolean respell(Cell cell) {
        String text = Kind.strip(cell.text());
        if (Kind.isMissingValue(text)) {
            return false;
        }
        String plain = Numbers.plain(text, mark, type == Reading.ANY_NUMBER);
        cell.set(plain == null ? text : plain);
        if (isNumber(cell)) {
            return true;
        }
        if (type == Reading.ANY_NUMBER && text.chars().noneMatch(Character::isDigit)) {
            return false;
        }
        throw new BadCell(
                type == Reading.ANY_NUMBER || text.chars().anyMatch(Character::isDigit)
                        ? "is not a number; mend it, or add :text to the key to compare the column as text"
                        : "is not a number; add :number to the key to put such cells last, or :text to compare the column as text");
    }

    private boolean addDate(Cell cell, RowBatch batch) {
        if (!dates.readIso(cell)) {
            String text = Kind.strip(cell.text());
            if (Kind.isMissingValue(text)) {
                return false;
            }
            if (!dates.read(text)) {
                throw new BadCell(
                        "is not a date, unlike the others; mend it, or add :text to the key to compare the column as text");
            }
        }
        batch.addKey(dates.seconds, descending).addKey(dates.nanos, descending);
        return true;
    }
}
