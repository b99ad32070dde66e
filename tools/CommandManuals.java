import io.hrs.cli.internal.Commands;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.codegen.docgen.manpage.ManPageGenerator;

/** Writes the command's shell completion, and the sources of its man pages: {@code FOLDER VERSION}. */
public final class CommandManuals {
    private CommandManuals() {}

    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createDirectories(Path.of(arguments[0]));
        CommandLine commands = Commands.describe();
        Files.writeString(folder.resolve("hrs.bash"), AutoComplete.bash("hrs", commands));

        IVersionProvider version = () -> new String[] {"hrs " + arguments[1]};
        CommandSpec top = commands.getCommandSpec().versionProvider(version);
        commands.getSubcommands()
                .values()
                .forEach(command -> command.getCommandSpec().versionProvider(version));
        if (ManPageGenerator.generateManPage(folder.resolve("asciidoc").toFile(), null, new boolean[0], true, top)
                != 0) {
            throw new IOException("picocli could not write the man pages");
        }
    }
}
