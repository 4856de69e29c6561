package dev.lamina.azure;

import com.azure.core.exception.HttpResponseException;
import com.azure.core.http.HttpHeaderName;
import com.azure.core.http.MatchConditions;
import com.azure.core.http.rest.PagedResponse;
import com.azure.core.http.rest.Response;
import com.azure.core.util.Context;
import com.azure.data.appconfiguration.ConfigurationClient;
import com.azure.data.appconfiguration.models.ConfigurationSetting;
import com.azure.data.appconfiguration.models.SettingSelector;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys that match one filter under one label. The empty label is Azure's "no label". */
record Selection(String filter, String label) {
  /** What was listed, and the ETag of each page. */
  record Listing(List<ConfigurationSetting> settings, List<String> etags) {}

  /** Makes text match only itself in a filter. */
  static String escape(String text) {
    return text.replaceAll("[*,\\\\]", "\\\\$0");
  }

  Listing list(ConfigurationClient store) {
    Listing listing = new Listing(new ArrayList<>(), new ArrayList<>());
    for (PagedResponse<ConfigurationSetting> page :
        store.listConfigurationSettings(selector()).iterableByPage()) {
      listing.settings().addAll(page.getValue());
      listing.etags().add(page.getHeaders().getValue(HttpHeaderName.ETAG));
    }
    return listing;
  }

  boolean differsFrom(List<String> etags, ConfigurationClient store) {
    List<MatchConditions> conditions =
        etags.stream().map(etag -> new MatchConditions().setIfNoneMatch(etag)).toList();
    int pages = 0;
    for (PagedResponse<ConfigurationSetting> page :
        store
            .listConfigurationSettings(selector().setMatchConditions(conditions))
            .iterableByPage()) {
      if (page.getStatusCode() != 304) {
        return true;
      }
      pages++;
    }
    return pages != etags.size();
  }

  /** Without a label filter, a listing would hold every label. */
  private SettingSelector selector() {
    return new SettingSelector()
        .setKeyFilter(filter)
        .setLabelFilter(label.isEmpty() ? ConfigurationSetting.NO_LABEL : escape(label));
  }

  /** Returns the ETag of one key, which is empty if it does not exist. */
  static String etagOf(
      String key, String label, @Nullable String known, ConfigurationClient store) {
    ConfigurationSetting wanted =
        new ConfigurationSetting()
            .setKey(key)
            .setLabel(label.isEmpty() ? null : label)
            .setETag(known);
    boolean conditional = known != null && !known.isEmpty();
    try {
      Response<ConfigurationSetting> response =
          store.getConfigurationSettingWithResponse(wanted, null, conditional, Context.NONE);
      return known != null && response.getStatusCode() == 304
          ? known
          : response.getValue().getETag();
    } catch (HttpResponseException e) {
      if (e.getResponse() != null && e.getResponse().getStatusCode() == 404) {
        return "";
      }
      throw e;
    }
  }
}
