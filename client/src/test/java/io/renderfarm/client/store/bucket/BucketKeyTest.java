package io.renderfarm.client.store.bucket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BucketKeyTest {
    @Test
    void nothingInATypedKeyIsAnEscapeAQueryOrAFragment() {
        BucketKey typed = BucketKey.parse("S3://my_photos/a b+c%20#1?.jpg");
        assertThat(typed).isEqualTo(new BucketKey("my_photos", "a b+c%20#1?.jpg"));
        assertThat(typed.toUri()).hasToString("s3://my_photos/a%20b%2Bc%2520%231%3F.jpg");
    }

    @Test
    void anyKeySurvivesItsUri() {
        Random random = new Random(3);
        int[] letters = " +%#?&=:@/\\.*[]~\"\n\u0001aZ09é写ж😀".codePoints().toArray();
        for (int round = 0; round < 2000; round++) {
            int[] key = random.ints(1 + random.nextInt(12), 0, letters.length)
                    .map(i -> letters[i])
                    .toArray();
            BucketKey object = new BucketKey("b.1", new String(key, 0, key.length));
            assertThat(BucketKey.of(URI.create(object.toUri().toString()))).isEqualTo(object);
            assertThat(BucketKey.parse(object.toString())).isEqualTo(object);
        }
    }

    @Test
    void aFolderHoldsOnlyWhatFollowsItsSlash() {
        BucketKey folder = BucketKey.parse("s3://b/web");
        assertThat(folder.holds(BucketKey.parse("s3://b/web/a/x.jpg"))).isTrue();
        assertThat(folder.holds(BucketKey.parse("s3://b/website/x.jpg"))).isFalse();
        assertThat(folder.holds(BucketKey.parse("s3://c/web/x.jpg"))).isFalse();
        assertThat(BucketKey.parse("s3://b").holds(folder)).isTrue();
    }

    @Test
    void keysInPlaceOfTheBucketAreRefusedAndNotShown() {
        for (String text : List.of("s3://", "s3:///a", "s3://id:hunter2@b/a", "s3://host:9000/b/a")) {
            assertThatThrownBy(() -> BucketKey.parse(text))
                    .hasMessageContaining("bucket's name")
                    .hasMessageNotContaining("hunter2");
        }
        assertThatThrownBy(() -> BucketKey.of(URI.create("s3://b/a#1.jpg"))).hasMessageContaining("%23");
        assertThatThrownBy(() -> BucketKey.of(URI.create("s3://b/"))).hasMessageContaining("s3://BUCKET/KEY");
    }
}
