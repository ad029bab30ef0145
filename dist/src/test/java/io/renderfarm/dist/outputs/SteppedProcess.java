package io.renderfarm.dist.outputs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.Method;
import com.sun.jdi.VMDisconnectedException;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.AttachingConnector;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.event.EventSet;
import io.renderfarm.client.cli.Main;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A JVM that runs one {@code submit} after another under a debugger, which can freeze it before every rename, link and
 * deletion. What is on disk then is what a kill at that moment would leave.
 */
public final class SteppedProcess implements AutoCloseable {
    /** With {@code -Drenderfarm.model.lib=RELEASE/dist/target/renderfarm/lib}, a release's rules are tried instead. */
    private static final String OTHER_BUILD = System.getProperty("renderfarm.model.lib", "");

    private static final List<String> STEPS = List.of("move", "createLink", "delete", "deleteIfExists");

    interface Step {
        void run() throws IOException;
    }

    private final Process process;
    private final BufferedReader replies;
    private volatile Step step = () -> {};
    private volatile Throwable failure;

    SteppedProcess(Map<String, String> environment) throws IOException {
        String own = System.getProperty("java.class.path");
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,address=127.0.0.1:0",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-Djava.awt.headless=true",
                        "-cp",
                        OTHER_BUILD.isEmpty() ? own : OTHER_BUILD + "/*" + File.pathSeparator + own,
                        SteppedProcess.class.getName())
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().putAll(environment);
        process = builder.start();
        replies = process.inputReader(UTF_8);
    }

    /** Takes a command's words a line at a time, with tabs between them, and answers with its exit code and its output. */
    public static void main(String[] none) throws IOException, ClassNotFoundException {
        BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        // Only a class that is loaded can get breakpoints.
        Class.forName(Files.class.getName());
        System.out.println("ready");
        for (String line = commands.readLine(); line != null; line = commands.readLine()) {
            StringWriter said = new StringWriter();
            int exit = Main.run(new PrintWriter(said), new PrintWriter(said), line.split("\t", -1));
            System.out.println(exit + " " + said.toString().replace('\n', ' '));
        }
    }

    /** Waits until it is ready. With {@code freezing}, it is from then on frozen at each step. */
    void start(boolean freezing) throws Exception {
        String port = replies.readLine().replaceAll("\\D", "");
        assertThat(replies.readLine()).isEqualTo("ready");
        if (!freezing) {
            return;
        }
        AttachingConnector socket = Bootstrap.virtualMachineManager().attachingConnectors().stream()
                .filter(connector -> connector.name().endsWith("SocketAttach"))
                .findFirst()
                .orElseThrow();
        Map<String, Connector.Argument> address = socket.defaultArguments();
        address.get("hostname").setValue("127.0.0.1");
        address.get("port").setValue(port);
        VirtualMachine machine = socket.attach(address);
        for (Method method : machine.classesByName(Files.class.getName()).get(0).methods()) {
            if (STEPS.contains(method.name())) {
                machine.eventRequestManager()
                        .createBreakpointRequest(method.location())
                        .enable();
            }
        }
        Thread debugger = new Thread(() -> follow(machine), "debugger");
        debugger.setDaemon(true);
        debugger.start();
    }

    private void follow(VirtualMachine machine) {
        try {
            while (true) {
                EventSet frozen = machine.eventQueue().remove();
                step();
                frozen.resume();
            }
        } catch (InterruptedException | VMDisconnectedException closed) {
            // The test is over.
        }
    }

    /** Runs what the present command was given for each of its steps. */
    synchronized void step() {
        try {
            step.run();
        } catch (IOException | RuntimeException | AssertionError e) {
            failure = failure == null ? e : failure;
        }
    }

    /** Returns the exit code, a space and all that was printed. What a step throws fails the test. */
    String submit(List<String> arguments, Step atEachStep) throws IOException {
        step = atEachStep;
        process.getOutputStream()
                .write(("submit\t--registry=\t--engine=java\t" + String.join("\t", arguments) + "\n").getBytes(UTF_8));
        process.getOutputStream().flush();
        String reply = replies.readLine();
        synchronized (this) {
            step = () -> {};
        }
        if (failure != null) {
            throw new AssertionError("in mid-run: " + failure.getMessage(), failure);
        }
        return reply;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
