package io.hrs.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The generated parts of the manual. Each lies between {@code <!-- name -->} and {@code <!-- /name -->} on one page. */
public final class Manual {
    private final List<Path> pages;

    private record Place(Path page, String text, int start, int end) {}

    private Manual(List<Path> pages) {
        this.pages = pages;
    }

    /** Takes a section and the file of its output, and records that. With no arguments it derives the charts and summaries. */
    public static void main(String[] args) throws IOException {
        Manual manual = new Manual(
                List.of(Path.of("README.md"), Path.of("docs/performance.md"), Path.of("docs/benchmarks.md")));
        if (args.length > 0) {
            manual.write(args[0], Files.readString(Path.of(args[1])));
        } else {
            new Summaries(manual).writeAll();
            Charts.drawAll(manual, Path.of("docs/charts"));
        }
    }

    String read(String name) throws IOException {
        Place place = find(name);
        return place.text.substring(place.start, place.end);
    }

    void write(String name, String content) throws IOException {
        Place place = find(name);
        Files.writeString(
                place.page,
                place.text.substring(0, place.start) + "\n" + content.strip() + "\n\n"
                        + place.text.substring(place.end));
    }

    private Place find(String name) throws IOException {
        String opening = "<!-- " + name + " -->\n";
        for (Path page : pages) {
            String text = Files.readString(page);
            int start = text.indexOf(opening);
            int end = text.indexOf("<!-- /" + name + " -->");
            if (start >= 0 && end > start) {
                return new Place(page, text, start + opening.length(), end);
            }
        }
        throw new IOException("none of " + pages + " has a place for " + name);
    }
}
