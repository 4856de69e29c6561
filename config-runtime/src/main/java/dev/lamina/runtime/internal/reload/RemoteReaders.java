package dev.lamina.runtime.internal.reload;

import dev.lamina.runtime.internal.commit.Committer;
import dev.lamina.runtime.internal.commit.Retries;
import dev.lamina.runtime.internal.notify.Problems;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.spi.SourceContext;
import java.nio.file.Path;

/** Makes the reader of each store, with its cache if there is a {@code state} folder. */
public record RemoteReaders(
    Committer committer,
    Retries retries,
    Problems problems,
    Options options,
    SourceContext context,
    Log log) {
  RemoteReader readerOf(SourceVersions versions) {
    Path state = options.path(Option.STATE);
    RemoteCache cache =
        state == null
            ? null
            : new RemoteCache(
                versions, state, options.path(Option.KEY_FILE), committer::snapshot, problems);
    return new RemoteReader(versions, cache, this);
  }
}
