package io.renderfarm.server.imaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.pipeline.Rendered;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SvgTest {
    private final Rig rig = Rig.on(Engine.VIPS).needing(Format.SVG);

    @Test
    void isDrawnAtTheSizeAskedForInsteadOfBeingEnlarged() throws Exception {
        byte[] half = svg(
                "<?xml version='1.0'?>\n<!-- a flag -->\n<!DOCTYPE svg [<!ENTITY ink 'blue'>]>",
                "<rect width='5' height='10' fill='&ink;'/>");
        assertThat(rig.picture(half, "resize=400x400").argb())
                .isEqualTo(Pictures.of(400, 400, (x, y) -> x < 200 ? 0xff0000ff : 0)
                        .argb());
        assertThat(rig.render(half, Rig.recipe(null)).outputs().get(0).format()).isEqualTo(Format.PNG);
    }

    @Test
    void deeplyNestedGroupsDoNotEndTheProcess() throws Exception {
        String nested = "<g opacity='.999'>".repeat(250) + "<rect width='5' height='5'/>" + "</g>".repeat(250);
        try {
            assertThat(Pictures.at(rig.picture(svg("", nested)), 2, 2) >>> 24).isPositive();
        } catch (RenderException refusedByLaterLibrsvg) {
            assertThat(refusedByLaterLibrsvg.kind()).isEqualTo(Cause.BAD_INPUT);
        }
    }

    @Test
    void readsNoOtherFileOrUrl(@TempDir Path folder) throws Exception {
        byte[] red = Pictures.png(Pictures.of(10, 10, (x, y) -> 0xffff0000));
        assertThat(rig.picture(svg(
                                "",
                                image("data:image/png;base64,"
                                        + Base64.getEncoder().encodeToString(red))))
                        .argb())
                .containsOnly(0xffff0000);

        Path picture = Files.write(folder.resolve("red.png"), red);
        Path shape = Files.writeString(
                folder.resolve("shape.xml"), "<rect xmlns='http://www.w3.org/2000/svg' width='10' height='10'/>");
        AtomicInteger requests = new AtomicInteger();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            requests.incrementAndGet();
            exchange.close();
        });
        server.start();
        try {
            String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/red.png";
            for (byte[] drawing : List.of(
                    svg(
                            "",
                            image("red.png")
                                    + image(picture.toString())
                                    + image(picture.toUri().toString())
                                    + image(url)),
                    svg(
                            "",
                            "<xi:include xmlns:xi='http://www.w3.org/2001/XInclude' href='" + shape.toUri()
                                    + "'><xi:fallback/></xi:include>"),
                    svg("<!DOCTYPE svg [<!ENTITY shape SYSTEM '" + shape.toUri() + "'>]>", "&shape;"),
                    svg("<!DOCTYPE svg SYSTEM '" + url + "'>", "<style>@import url(" + url + ");</style>"))) {
                RenderInput file = new RenderInput.File(Files.write(folder.resolve("drawing.svg"), drawing));
                try {
                    Rendered rendered =
                            rig.renderer.render(file, List.of(Rig.recipe(Format.PNG)), Engine.VIPS, Map.of(), rig);
                    assertThat(Pictures.read(rendered.outputs().get(0).bytes()).argb())
                            .containsOnly(0);
                } catch (RenderException refusedOutright) {
                    assertThat(refusedOutright.kind()).isEqualTo(Cause.BAD_INPUT);
                }
            }
        } finally {
            server.stop(0);
        }
        assertThat(requests).hasValue(0);
    }

    private static String image(String address) {
        return "<image width='10' height='10' xlink:href='" + address + "'/>";
    }

    private static byte[] svg(String prolog, String body) {
        return (prolog
                        + "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' width='10' height='10'>"
                        + body + "</svg>")
                .getBytes(UTF_8);
    }
}
