package io.hrs.example;

import com.google.inject.Guice;
import io.hrs.SorterConfig;
import io.hrs.guice.HrsModule;
import java.util.Arrays;

/** Prints the best three of a few players. */
public final class Podium {
    private Podium() {}

    public static void main(String[] arguments) {
        try (HrsModule hrs = new HrsModule(SorterConfig.defaults())) {
            Leaderboard leaderboard = Guice.createInjector(hrs).getInstance(Leaderboard.class);
            System.out.println("The podium: " + Arrays.toString(leaderboard.podium(new double[] {8.5, 2, 7, 9.5})));
        }
    }
}
