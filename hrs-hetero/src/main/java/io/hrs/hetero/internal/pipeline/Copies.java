package io.hrs.hetero.internal.pipeline;

import io.hrs.Column;
import io.hrs.external.internal.merge.Rows;
import io.hrs.gpu.internal.host.Copier.Copy;
import java.util.List;
import java.util.stream.IntStream;

/** Copies of rows, for threads to share. */
final class Copies {
    private Copies() {}

    static List<Copy> of(Rows source, Rows target) {
        List<Column> from = source.columns();
        List<Column> to = target.columns();
        return IntStream.range(0, from.size())
                .mapToObj(i -> new Copy(from.get(i), to.get(i)))
                .toList();
    }
}
