package io.renderfarm.server.imaging.filter;

import static io.renderfarm.server.imaging.filter.Samples.apply;
import static io.renderfarm.server.imaging.filter.Samples.assertClose;
import static io.renderfarm.server.imaging.filter.Samples.catalogue;
import static io.renderfarm.server.imaging.filter.Samples.noise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Filter;
import io.renderfarm.api.internal.text.Colours;
import io.renderfarm.api.wire.FilterInfo;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CatalogueTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            blur                    | sigma is missing: give a number from 0 to 1000
            blur=soft               | sigma must be a number from 0 to 1000, not 'soft'
            blur=NaN                | not 'NaN'
            blur=-1                 | not '-1'
            blur=1,5                | '5' is one argument too many; it takes sigma
            blur=sigam=2            | there is no parameter 'sigam'; did you mean 'sigma'?
            blur=sigma=1,sigma=2    | sigma is given twice
            flip=1                  | it takes no arguments
            resize=0x10             | size must be pixels as WxH
            resize=x                | size must be pixels as WxH
            resize=10x,cover        | cover needs both sides
            resize=10x10,crop       | mode must be one of fit, cover, fill, pad, not 'crop'
            resize=9,fit,up         | gravity must be centre or a compass point
            crop=1,2,3              | area must be X,Y,W,H
            crop=1,2,0,4            | area must be X,Y,W,H
            crop=-1,2,3,4           | area must be X,Y,W,H
            pad=1,2,3               | sides must be ALL or VERTICAL,HORIZONTAL
            flatten=whiet           | background must be a colour such as white
            flatten=#fff8           | background must be opaque
            kernel=1,2,3,4          | weights must be a square of numbers
            matrix=1,2              | values must be 3 rows of 3
            text={nmae}             | there is no variable {nmae}; did you mean 'name'?
            text=富士                | the font has no '富' (U+5BCC)
            text=a,weight=heavy     | weight must be a whole number from 1 to 1000
            text=a,size=0           | size must be above 0
            """)
    void aWrongArgumentIsRefusedWithWhatIsExpected(String filter, String message) {
        assertThatThrownBy(() -> catalogue().compile(List.of(Filter.parse(filter))))
                .isInstanceOfSatisfying(
                        RenderException.class, e -> assertThat(e.kind()).isEqualTo(Cause.BAD_INPUT))
                .hasMessageStartingWith("filter '" + filter + "': ")
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource({"greyscale, grayscale", "sharpn, sharpen", "color-key, colour-key", "Blur, blur"})
    void anUnknownFilterGetsTheNearestName(String typed, String meant) {
        assertThatThrownBy(() -> catalogue().compile(List.of(Filter.of(typed))))
                .isInstanceOfSatisfying(
                        RenderException.class, e -> assertThat(e.kind()).isEqualTo(Cause.UNSUPPORTED))
                .hasMessageEndingWith("did you mean '" + meant + "'?");
    }

    @Test
    void namedArgumentsGoInAnyOrderAndEitherSpelling() throws Exception {
        Picture photo = noise(40, 30, false);
        assertClose(apply("resize=gravity=west,20x20,cover", photo), apply("resize=20x20,cover,west", photo), 0);
        assertClose(apply("text=E=mc,color=red,size=9", photo), apply("text=text=E=mc,southeast,9,f00", photo), 0);
    }

    @Test
    void everyExampleRunsOnEveryShapeOfPicture() throws Exception {
        FakeContext context = new FakeContext();
        context.pictures.put("logo.png", noise(30, 12, true));
        context.variables.put("name", "dunes");
        for (FilterInfo filter : catalogue().filters()) {
            assertThat(Filter.parse(filter.example()).name()).isEqualTo(filter.name());
            for (Picture picture :
                    List.of(noise(1, 1, false), noise(1, 37, true), noise(37, 1, false), noise(37, 21, true))) {
                Picture result = apply(filter.example(), picture, context);
                assertThat(result.argb()).hasSize(result.width() * result.height());
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "white, ffffffff",
        "#F80, ffff8800",
        "f808, 88ff8800",
        "102030, ff102030",
        "#10203040, 40102030",
        "transparent, 00000000"
    })
    void coloursAreReadAsCssWritesThem(String text, String argb) {
        assertThat(Colours.parse(text)).isEqualTo(Integer.parseUnsignedInt(argb, 16));
    }
}
