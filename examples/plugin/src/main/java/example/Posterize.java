package example;

import io.renderfarm.api.plugin.Arguments;
import io.renderfarm.api.plugin.FilterPlugin;
import io.renderfarm.api.plugin.Operation;
import io.renderfarm.api.plugin.Parameter;
import java.awt.image.ByteLookupTable;
import java.awt.image.LookupOp;
import java.util.List;

/** Adds {@code -f posterize=LEVELS} by wrapping Java2D's {@link LookupOp}. */
public final class Posterize implements FilterPlugin {
    private static final Parameter<Integer> LEVELS =
            Parameter.integer("levels", 2, 256).orElse("4");

    @Override
    public String name() {
        return "posterize";
    }

    @Override
    public String summary() {
        return "Leaves only a few levels of red, green and blue.";
    }

    @Override
    public List<Parameter<?>> parameters() {
        return List.of(LEVELS);
    }

    @Override
    public Operation create(Arguments arguments) {
        double step = 255.0 / (arguments.get(LEVELS) - 1);
        byte[] table = new byte[256];
        for (int level = 0; level < 256; level++) {
            table[level] = (byte) Math.round(Math.round(level / step) * step);
        }
        return Operation.of(new LookupOp(new ByteLookupTable(0, table), null));
    }
}
