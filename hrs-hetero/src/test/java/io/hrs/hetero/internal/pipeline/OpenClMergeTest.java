package io.hrs.hetero.internal.pipeline;

import org.junit.jupiter.api.Tag;

@Tag("slow")
@net.jqwik.api.Tag("slow")
class OpenClMergeTest extends OpenClContract {
    OpenClMergeTest() {
        super(Strategy.MERGE);
    }
}
