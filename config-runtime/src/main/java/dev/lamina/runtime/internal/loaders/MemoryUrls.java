package dev.lamina.runtime.internal.loaders;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;

/** Makes the URLs of resources that lie in a jar within a jar, which the JDK can't open. */
public final class MemoryUrls extends URLStreamHandler {
  private final byte[] content;

  private MemoryUrls(byte[] content) {
    this.content = content;
  }

  public static URL of(String protocol, String path, byte[] content) {
    try {
      return new URL(protocol, "", -1, path, new MemoryUrls(content));
    } catch (MalformedURLException e) {
      throw new IllegalStateException("a URL with its own handler is never malformed", e);
    }
  }

  @Override
  protected URLConnection openConnection(URL location) {
    return new URLConnection(location) {
      @Override
      public void connect() {}

      @Override
      public InputStream getInputStream() {
        return new ByteArrayInputStream(content);
      }
    };
  }
}
