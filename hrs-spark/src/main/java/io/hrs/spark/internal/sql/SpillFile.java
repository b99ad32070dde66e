package io.hrs.spark.internal.sql;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.serializer.SerializerManager;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.TempLocalBlockId;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/**
 * A run on disk: each row after its length. Spark's streams compress and encrypt it as the application is set up to. Spark's own
 * reader of spills is not used, since it takes several MiB and keeps its longest row until the task ends.
 */
final class SpillFile implements Run {
    private static final int BUFFER_BYTES = 64 << 10;

    private final SerializerManager streams = SparkEnv.get().serializerManager();
    private final BlockId block;
    private final File file;
    private final int fields;
    private UnsafeRow row;
    private @Nullable InputStream opened;
    private @Nullable DataInputStream in;
    private byte[] bytes = {};
    private long unread;
    private int longestRow;

    SpillFile(int fields) {
        Tuple2<TempLocalBlockId, File> created =
                SparkEnv.get().blockManager().diskBlockManager().createTempLocalBlock();
        block = created._1();
        file = created._2();
        this.fields = fields;
        row = new UnsafeRow(fields);
    }

    void write(Run rows, TaskContext task) {
        byte[] buffer = new byte[BUFFER_BYTES];
        try (OutputStream raw = new BufferedOutputStream(new FileOutputStream(file), BUFFER_BYTES);
                DataOutputStream out =
                        new DataOutputStream(new BufferedOutputStream(streams.wrapStream(block, raw), BUFFER_BYTES))) {
            for (UnsafeRow next = rows.next(); next != null; next = rows.next()) {
                task.killTaskIfInterrupted();
                out.writeInt(next.getSizeInBytes());
                next.writeToStream(out, buffer);
                longestRow = Math.max(longestRow, next.getSizeInBytes());
                unread++;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        task.taskMetrics().incDiskBytesSpilled(file.length());
    }

    /** Returns a bound on the heap that reading takes: a row, and the buffers of the streams. */
    long readerBytes() {
        return Pages.heapBytes(longestRow) + 4L * BUFFER_BYTES;
    }

    @Override
    public @Nullable UnsafeRow next() {
        if (unread == 0) {
            delete();
            return null;
        }
        try {
            if (in == null) {
                opened = new BufferedInputStream(new FileInputStream(file), BUFFER_BYTES);
                in = new DataInputStream(new BufferedInputStream(streams.wrapStream(block, opened), BUFFER_BYTES));
                opened = in;
            }
            int length = in.readInt();
            if (length > bytes.length) {
                bytes = new byte[(int) Math.min(longestRow, 2L * length)];
            }
            in.readFully(bytes, 0, length);
            row.pointTo(bytes, length);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        unread--;
        return row;
    }

    /** Any rows that were not read are gone. */
    void delete() {
        unread = 0;
        bytes = new byte[0];
        row = new UnsafeRow(fields);
        try {
            if (opened != null) {
                opened.close();
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(SpillFile.class).warn("Cannot close the spill file {}: {}", file, e.toString());
        }
        opened = null;
        in = null;
        if (!file.delete() && file.exists()) {
            LoggerFactory.getLogger(SpillFile.class).warn("Cannot delete the spill file {}", file);
        }
    }
}
