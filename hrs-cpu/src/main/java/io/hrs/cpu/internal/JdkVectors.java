package io.hrs.cpu.internal;

import java.io.BufferedReader;
import java.io.FileReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/**
 * Tells for which keys {@link java.util.Arrays#sort} is vectorised. HotSpot 25 does that on x86-64 Linux alone: for 32-bit
 * keys with AVX2, and for 64-bit keys too with AVX-512. Earlier releases do it for fewer processors, and are not counted.
 * Flags such as {@code -XX:UseAVX} are not consulted, because asking for them costs more than many a sort.
 */
final class JdkVectors {
    /** The bytes of the widest key that this JVM sorts with vectors; 0 for none. */
    static final int KEY_BYTES = detect();

    private static final int FIRST_RELEASE = 25;

    private JdkVectors() {}

    private static int detect() {
        if (Runtime.version().feature() < FIRST_RELEASE || !"Linux".equals(System.getProperty("os.name"))) {
            return 0;
        }
        try (BufferedReader cpuinfo = new BufferedReader(new FileReader("/proc/cpuinfo", StandardCharsets.US_ASCII))) {
            return keyBytes(cpuinfo);
        } catch (IOException unknownProcessor) {
            return 0;
        }
    }

    /** Reads the description of the first processor. */
    static int keyBytes(BufferedReader cpuinfo) throws IOException {
        boolean zen4 = false;
        for (String line = cpuinfo.readLine(); line != null; line = cpuinfo.readLine()) {
            // HotSpot avoids the AVX-512 sort on Zen 4, and all of AVX-512 on early Skylakes, which lack VNNI.
            zen4 |= line.startsWith("cpu family") && line.endsWith(" 25");
            if (line.startsWith("flags")) {
                if (line.contains(" avx512_vnni") && !zen4) {
                    return Long.BYTES;
                }
                return line.contains(" avx2") ? Integer.BYTES : 0;
            }
        }
        return 0;
    }
}
