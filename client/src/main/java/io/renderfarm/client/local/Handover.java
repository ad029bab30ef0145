package io.renderfarm.client.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.lifecycle.ExitCode;
import java.io.BufferedReader;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * How a background process gets its job from the terminal's process, and answers it. The arguments come through a pipe,
 * so that no secret shows in {@code ps}. If that pipe closes before the job is accepted, as after Ctrl-C, the job is off.
 */
public final class Handover {
    private static final String ACCEPTED = "accepted at byte ";

    private final LocalJob job;
    private final List<String> arguments;
    private final JobLog log;
    private final PrintStream terminal = System.out;

    /** Set by whichever comes first: the job's acceptance, or the terminal's leaving. */
    private final AtomicBoolean settled = new AtomicBoolean();

    private Handover(LocalJob job, List<String> arguments) {
        this.job = job;
        this.arguments = arguments;
        this.log = new JobLog(job.log(), new FileOutputStream(FileDescriptor.err), Ticker.SYSTEM);
    }

    /** The terminal's side. Returns how long the log was when the job was accepted, or nothing if its process ended. */
    static OptionalLong give(Process process, List<String> arguments, Optional<byte[]> list) throws IOException {
        DataOutputStream pipe = new DataOutputStream(process.getOutputStream());
        try {
            pipe.writeInt(arguments.size());
            for (String argument : arguments) {
                write(pipe, argument.getBytes(UTF_8));
            }
            pipe.writeBoolean(list.isPresent());
            write(pipe, list.orElse(new byte[0]));
            pipe.flush();
        } catch (IOException itDidNotStart) {
            return OptionalLong.empty();
        }
        try (pipe;
                BufferedReader answer = process.inputReader(UTF_8)) {
            return answer.lines()
                    .filter(line -> line.startsWith(ACCEPTED))
                    .mapToLong(line -> Long.parseLong(line.substring(ACCEPTED.length())))
                    .findFirst();
        }
    }

    private static void write(DataOutputStream pipe, byte[] bytes) throws IOException {
        pipe.writeInt(bytes.length);
        pipe.write(bytes);
    }

    private static byte[] read(DataInputStream pipe) throws IOException {
        byte[] bytes = new byte[pipe.readInt()];
        pipe.readFully(bytes);
        return bytes;
    }

    /** The job's side. From now on standard input is the job's list, and both outputs go to its log. */
    public static Handover receive(Path folder) throws IOException {
        DataInputStream pipe = new DataInputStream(System.in);
        List<String> arguments = new ArrayList<>();
        for (int left = pipe.readInt(); left > 0; left--) {
            arguments.add(new String(read(pipe), UTF_8));
        }
        boolean given = pipe.readBoolean();
        Optional<byte[]> list = Optional.of(read(pipe)).filter(bytes -> given);

        Handover handover = new Handover(new LocalJob(folder), arguments);
        System.setIn(
                given || PipedList.isKept(handover.job)
                        ? PipedList.open(handover.job, list)
                        : InputStream.nullInputStream());
        PrintStream log = new PrintStream(handover.log, true, UTF_8);
        System.setOut(log);
        System.setErr(log);
        Threads.start("handover", () -> handover.endIfAbandoned(pipe));
        return handover;
    }

    private void endIfAbandoned(InputStream pipe) {
        try {
            pipe.transferTo(OutputStream.nullOutputStream());
            if (settled.compareAndSet(false, true)) {
                if (!job.canResume()) {
                    job.delete();
                }
                System.exit(ExitCode.INTERRUPTED);
            }
        } catch (IOException e) {
            if (settled.compareAndSet(false, true)) {
                System.exit(ExitCode.INTERRUPTED);
            }
        }
    }

    public LocalJob job() {
        return job;
    }

    public List<String> arguments() {
        return arguments;
    }

    /** The times of the run that this one resumes, unless it is the first or a power cut has damaged their record. */
    public Optional<JobSummary.Times> earlierTimes() {
        try {
            return job.summary().map(JobSummary::times);
        } catch (IOException damaged) {
            return Optional.empty();
        }
    }

    /** From now on the job goes on, whatever becomes of the terminal. False if it is too late for that. */
    public boolean commit() {
        return settled.compareAndSet(false, true);
    }

    /** Tells the terminal's process that the job is accepted, so that it can exit. */
    public void accept() {
        log.stampFromNowOn();
        terminal.println(ACCEPTED + job.log().toFile().length());
        terminal.flush();
    }
}
