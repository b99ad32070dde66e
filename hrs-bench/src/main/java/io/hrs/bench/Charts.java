package io.hrs.bench;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jfree.chart.ChartFactory;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.CategoryLabelPositions;
import org.jfree.chart.labels.StandardCategoryItemLabelGenerator;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.renderer.category.BarRenderer;
import org.jfree.chart.renderer.category.LineAndShapeRenderer;
import org.jfree.chart.renderer.category.StandardBarPainter;
import org.jfree.data.category.DefaultCategoryDataset;

/** Draws the manual's charts from its tables, so that the two cannot disagree. */
final class Charts {
    private static final int WIDTH = 820;
    private static final int HEIGHT = 400;
    private static final int BARS_HEIGHT = 680;
    private static final List<Color> COLORS = List.of(
            new Color(0x0072B2),
            new Color(0x56B4E9),
            new Color(0xD55E00),
            new Color(0xE69F00),
            Color.GRAY,
            Color.BLACK);
    private static final String ENTROPY = "Entropy of a 32-bit key, in bits (twice that for 64-bit keys)";
    /** The first rows of a table of distributions are the entropy ladder. */
    private static final List<String> LADDER =
            List.of("32", "25.96", "17.39", "10.79", "6.42", "3.72", "2.11", "1.18", "0.65", "0.36", "0.19", "0");

    private Charts() {}

    static void drawAll(Manual manual, Path folder) throws IOException {
        Files.createDirectories(folder);
        save(peers(Table.parse(manual.read("peers"))), folder.resolve("peers.png"), BARS_HEIGHT);

        DefaultCategoryDataset rates = new DefaultCategoryDataset();
        addSeries(rates, Table.parse(manual.read("distributions")), LADDER, true, "int", "32/32", "long", "64/64");
        save(
                lines("cpu, 2^23 keys, 2 threads (measured)", ENTROPY, "Million keys a second", rates),
                folder.resolve("entropy.png"));

        DefaultCategoryDataset moves = new DefaultCategoryDataset();
        addSeries(
                moves,
                Table.parse(manual.read("traffic")),
                LADDER,
                false,
                "32-bit",
                "32-bit, paper",
                "64-bit",
                "64-bit, paper");
        for (String step : LADDER) {
            moves.addValue(9, "Onesweep, 32-bit", step);
            moves.addValue(17, "Onesweep, 64-bit", step);
        }
        save(
                lines("GPU kernels, 2^23 keys (counted on PoCL; Onesweep modelled)", ENTROPY, "Moves per key", moves),
                folder.resolve("moves.png"));

        Table sizes = Table.parse(manual.read("sizes"));
        DefaultCategoryDataset bySize = new DefaultCategoryDataset();
        addSeries(bySize, sizes, sizes.column("Keys"), true, "int", "long");
        JFreeChart sizeChart =
                lines("cpu, uniform keys, up to 2 threads (measured)", "Keys", "Million keys a second", bySize);
        sizeChart.getCategoryPlot().getDomainAxis().setCategoryLabelPositions(CategoryLabelPositions.UP_45);
        save(sizeChart, folder.resolve("sizes.png"));
    }

    private static void addSeries(
            DefaultCategoryDataset data, Table table, List<String> categories, boolean asRate, String... columns) {
        for (String column : columns) {
            for (int row = 0; row < categories.size(); row++) {
                double value = Double.parseDouble(table.column(column).get(row));
                // Equal keys are only scanned, at a rate that would flatten the rest of the chart.
                if (!asRate || !categories.get(row).equals("0")) {
                    data.addValue(asRate ? 1000 / value : value, column, categories.get(row));
                }
            }
        }
    }

    private static JFreeChart peers(Table table) {
        DefaultCategoryDataset data = new DefaultCategoryDataset();
        for (int row = 0; row < table.column("Keys").size(); row++) {
            String keys = table.column("Keys").get(row);
            // Few peers sort pairs.
            for (String form : keys.contains("pairs") ? List.<String>of() : List.of("Native", "Java")) {
                data.addValue(
                        Table.parseRatio(table.column(form).get(row)),
                        keys + ", " + form,
                        table.column("Peer").get(row).replace("`", ""));
            }
        }
        JFreeChart chart = ChartFactory.createBarChart(
                "cpu on 2^25 uniform keys, at equal threads (measured)",
                null,
                "Times as fast as the peer",
                data,
                PlotOrientation.HORIZONTAL,
                true,
                false,
                false);
        BarRenderer bars = (BarRenderer) chart.getCategoryPlot().getRenderer();
        bars.setBarPainter(new StandardBarPainter());
        bars.setItemMargin(0);
        bars.setDefaultItemLabelGenerator(new StandardCategoryItemLabelGenerator());
        bars.setDefaultItemLabelsVisible(true);
        chart.getCategoryPlot().getDomainAxis().setMaximumCategoryLabelWidthRatio(0.4f);
        chart.getCategoryPlot().addRangeMarker(new ValueMarker(1, Color.BLACK, new BasicStroke(1)));
        return chart;
    }

    private static JFreeChart lines(String title, String xAxis, String yAxis, DefaultCategoryDataset data) {
        JFreeChart chart = ChartFactory.createLineChart(title, xAxis, yAxis, data);
        LineAndShapeRenderer lines =
                (LineAndShapeRenderer) chart.getCategoryPlot().getRenderer();
        lines.setDefaultShapesVisible(true);
        lines.setAutoPopulateSeriesStroke(false);
        lines.setDefaultStroke(new BasicStroke(2));
        return chart;
    }

    private static void save(JFreeChart chart, Path file) throws IOException {
        save(chart, file, HEIGHT);
    }

    private static void save(JFreeChart chart, Path file, int height) throws IOException {
        chart.getTitle().setFont(new Font(Font.SANS_SERIF, Font.BOLD, 15));
        CategoryPlot plot = chart.getCategoryPlot();
        plot.setBackgroundPaint(Color.WHITE);
        plot.setRangeGridlinePaint(Color.LIGHT_GRAY);
        for (int series = 0; series < COLORS.size(); series++) {
            plot.getRenderer().setSeriesPaint(series, COLORS.get(series));
        }
        ChartUtils.saveChartAsPNG(file.toFile(), chart, WIDTH, height);
    }
}
