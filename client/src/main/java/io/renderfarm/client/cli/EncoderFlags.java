package io.renderfarm.client.cli;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.client.job.BadJobException;
import java.util.List;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A flag of {@code submit} for each {@link EncoderOption}. */
final class EncoderFlags implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
        // The help lists options in the order of adding, and these belong after --format.
        List<OptionSpec> all = List.copyOf(command.options());
        List<OptionSpec> later = all.subList(all.indexOf(command.findOption("--format")) + 1, all.size());
        later.forEach(command::remove);
        for (EncoderOption option : EncoderOption.values()) {
            command.addOption(OptionSpec.builder("--" + option.key())
                    .type(option.isSwitch() ? boolean.class : String.class)
                    .paramLabel(option.label())
                    .description(option.help())
                    .build());
        }
        later.forEach(command::addOption);
        return command;
    }

    /** What the parsed command was given. */
    static EncoderSettings of(CommandSpec command) throws BadJobException {
        EncoderSettings settings = EncoderSettings.DEFAULT;
        for (EncoderOption option : EncoderOption.values()) {
            Object value = command.findOption("--" + option.key()).getValue();
            try {
                settings = value == null ? settings : settings.with(option, option.parse(value.toString()));
            } catch (IllegalArgumentException e) {
                throw new BadJobException(Reasons.of(e));
            }
        }
        return settings;
    }
}
