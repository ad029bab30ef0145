package io.renderfarm.dist.rig;

import io.renderfarm.client.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;

/** Runs a verb that only asks or orders in this JVM. A test that polls would otherwise keep a core busy starting JVMs. */
public final class Verbs {
    private Verbs() {}

    public static Processes.Result verb(String... words) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exit = Main.run(new PrintWriter(out), new PrintWriter(err), words);
        return new Processes.Result(exit, out.toString(), err.toString());
    }
}
