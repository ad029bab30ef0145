package io.renderfarm.client.farm;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.ResultRoute;
import io.renderfarm.client.blend.BlendProject;
import io.renderfarm.client.farm.schedule.Assignment;
import io.renderfarm.client.store.lookup.Stores;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/**
 * Turns an assignment into the attempt that one worker is sent, and first uploads what is too large to travel inside
 * it. Only that worker's sender thread uses it.
 */
final class Stager {
    /** Sources up to this size travel in their attempt, which saves a call. */
    static final int INLINE_BYTES = 1 << 18;

    private static final Duration USUAL_DEADLINE = Duration.ofMinutes(10);

    /** Called before each chunk, so that a long upload delays nothing else. */
    interface Pause {
        /** Returns false if the attempt is no longer wanted. */
        boolean goOn() throws Channel.LostException, RenderException;
    }

    private interface Opener {
        InputStream open() throws IOException, RenderException;
    }

    private final FarmSettings settings;
    private final Channel channel;
    private final AssetFiles assets;
    private final OutputWriter writer;
    private final CredentialWatch credentials;
    private final Set<String> present = new HashSet<>();

    /** The number of the last asset's upload. It is negative, as a source's upload takes its attempt's number. */
    private long assetUploads;

    Stager(
            FarmSettings settings,
            Channel channel,
            AssetFiles assets,
            OutputWriter writer,
            CredentialWatch credentials) {
        this.settings = settings;
        this.channel = channel;
        this.assets = assets;
        this.writer = writer;
        this.credentials = credentials;
    }

    /** Forgets which assets the worker was seen to hold, as its cache may drop them. */
    void newBatch() {
        present.clear();
    }

    Attempt stage(Assignment<FarmTask> attempt, Pause pause) throws Channel.LostException, RenderException {
        FarmTask task = attempt.task();
        task.origin().downloads().forEach(credentials::willFetch);
        List<Recipe> recipes = new ArrayList<>();
        for (FarmTask.Order order : task.orders()) {
            Map<String, String> hashes = provide(assets.files(order, channel), pause);
            ResultRoute route = writer.reserve(attempt, recipes.size(), order);
            Recipe plain = order.recipe();
            recipes.add(
                    new Recipe(plain.filters(), plain.format(), plain.encoder(), hashes, route, plain.fileOutput()));
        }
        return new Attempt(
                attempt.number(),
                task.id(),
                task.name(),
                task.origin().accept(new PayloadMaker(attempt.number(), pause)),
                recipes,
                task.variables(),
                settings.engine(),
                deadlineMillis(task.origin()),
                attempt.isolated(),
                attempt.retry());
    }

    /** A frame of a .blend file may take hours, so it has a deadline only if the user has set one. */
    private long deadlineMillis(Origin origin) {
        Duration given = settings.deadline();
        if (given != null) {
            return given.toMillis();
        }
        return origin instanceof Origin.BlendFrame ? Long.MAX_VALUE : USUAL_DEADLINE.toMillis();
    }

    /** Makes the payload of the attempt with this number. */
    private final class PayloadMaker implements Origin.Visitor<Payload, Channel.LostException> {
        private final long number;
        private final Pause pause;

        PayloadMaker(long number, Pause pause) {
            this.number = number;
            this.pause = pause;
        }

        @Override
        public Payload file(Origin.File file) throws Channel.LostException, RenderException {
            return payload(number, file.path(), pause);
        }

        @Override
        public Payload bytes(Origin.Bytes bytes) throws Channel.LostException, RenderException {
            byte[] content = bytes.content();
            return content.length <= INLINE_BYTES || settings.registry() == null
                    ? Payload.Inline.of(content)
                    : upload(number, () -> new ByteArrayInputStream(content), pause);
        }

        @Override
        public Payload url(Origin.Url url) throws RenderException {
            return Stores.isRemote(url.url())
                    ? writer.remote.source(number, url.url())
                    : new Payload.Url(url.url().toString(), settings.urls(), 0);
        }

        @Override
        public Payload frame(Origin.Frame frame) throws Channel.LostException, RenderException {
            Origin.Content scene = frame.scene();
            provideContent(Map.of(scene.hash(), () -> new ByteArrayInputStream(scene.bytes())), pause);
            return new Payload.SceneFrame(
                    scene.hash(),
                    frame.frame(),
                    provide(frame.assets().files(), pause),
                    frame.assets().remote(),
                    settings.urls());
        }

        @Override
        public Payload blendFrame(Origin.BlendFrame frame) throws Channel.LostException, RenderException {
            BlendProject.Shipment shipment = frame.project().shipment();
            Map<String, Opener> contents = new LinkedHashMap<>();
            shipment.files()
                    .forEach((hash, file) ->
                            contents.put(hash, () -> frame.project().open(file)));
            contents.put(shipment.packingListHash(), () -> new ByteArrayInputStream(shipment.packingList()));
            provideContent(contents, pause);
            return new Payload.BlendFrame(shipment.packingListHash(), frame.frame());
        }
    }

    private Payload payload(long number, Path file, Pause pause) throws Channel.LostException, RenderException {
        try {
            // Checked first: opening a named pipe would block this worker's sender for ever.
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            if (!attributes.isRegularFile()) {
                throw new RenderException(Cause.BAD_INPUT, "not a file");
            }
            if ((settings.shared() || settings.registry() == null) && survivesAsText(file)) {
                return new Payload.SharedFile(file.toAbsolutePath().toString());
            }
            return attributes.size() <= INLINE_BYTES
                    ? Payload.Inline.of(Files.readAllBytes(file))
                    : upload(number, () -> Files.newInputStream(file), pause);
        } catch (IOException e) {
            throw new RenderException(Cause.BAD_INPUT, Reasons.withoutFile(e));
        }
    }

    /** A name that is not in the locale's encoding cannot be sent as text, so such a file is streamed. */
    private static boolean survivesAsText(Path file) {
        try {
            return Path.of(file.toString()).equals(file);
        } catch (InvalidPathException e) {
            return false;
        }
    }

    /** Sees that the worker holds these files, and returns their hashes by name. */
    private Map<String, String> provide(Map<String, Path> files, Pause pause)
            throws Channel.LostException, RenderException {
        Map<String, String> hashes = new HashMap<>();
        Map<String, Opener> contents = new HashMap<>();
        for (Map.Entry<String, Path> file : files.entrySet()) {
            String hash = assets.hash(file.getValue());
            hashes.put(file.getKey(), hash);
            contents.put(hash, () -> Files.newInputStream(file.getValue()));
        }
        provideContent(contents, pause);
        return hashes;
    }

    private void provideContent(Map<String, Opener> byHash, Pause pause) throws Channel.LostException, RenderException {
        List<String> unknown =
                byHash.keySet().stream().filter(hash -> !present.contains(hash)).toList();
        if (unknown.isEmpty()) {
            return;
        }
        // Of the worker's answer, only what was asked about counts, so it cannot have any other file sent.
        Set<String> missing = new HashSet<>(channel.call((worker, session) -> worker.missingAssets(unknown)));
        for (String hash : unknown) {
            if (missing.contains(hash)) {
                // Other tasks need it too, so it goes on even if this one is withdrawn.
                long number = upload(--assetUploads, requireNonNull(byHash.get(hash)), () -> {
                            pause.goOn();
                            return true;
                        })
                        .upload();
                channel.run((worker, session) -> worker.keepAsset(session, number, hash));
            }
            present.add(hash);
        }
    }

    private Payload.Uploaded upload(long number, Opener opener, Pause pause)
            throws Channel.LostException, RenderException {
        try (CheckedInputStream in = new CheckedInputStream(opener.open(), new CRC32C())) {
            byte[] buffer = new byte[Protocol.CHUNK_BYTES];
            long size = 0;
            for (int count = buffer.length; count == buffer.length && pause.goOn(); size += count) {
                count = in.readNBytes(buffer, 0, buffer.length);
                byte[] chunk = count == buffer.length ? buffer : Arrays.copyOf(buffer, count);
                long offset = size;
                channel.run((worker, session) -> worker.upload(session, number, offset, chunk));
            }
            return new Payload.Uploaded(number, size, in.getChecksum().getValue());
        } catch (IOException e) {
            throw new RenderException(Cause.BAD_INPUT, Reasons.withoutFile(e));
        }
    }
}
