package io.renderfarm.api.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class ReasonsTest {
    @Test
    void theRootIsTheLastCause() {
        IOException root = new IOException("root");
        assertThat(Reasons.root(root)).isSameAs(root);
        assertThat(Reasons.root(new IOException(new IllegalStateException(root))))
                .isSameAs(root);
    }

    @Test
    void aRingOfCausesEnds() {
        IOException first = new IOException("first");
        IOException second = new IOException("second", first);
        first.initCause(second);
        assertThat(Reasons.root(first).getMessage()).isIn("first", "second");
    }
}
