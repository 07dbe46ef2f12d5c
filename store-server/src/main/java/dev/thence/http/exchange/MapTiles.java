package dev.thence.http.exchange;

import dev.thence.InputException;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The server of the pictures under the workbench's maps. Users' browsers ask it, and Thence itself never does.
 *
 * @param template the address of a tile, with {@code {z}}, {@code {x}} and {@code {y}} in it; or "" for no tiles
 * @param credit what is shown under each map, as the tiles' licence may ask
 */
public record MapTiles(String template, String credit) {
    /** The origin goes into a header, so it may have only what a host's name has. */
    private static final Pattern TEMPLATE = Pattern.compile("(https?://[A-Za-z0-9.-]+(:\\d{1,5})?)/\\S*");

    public static final MapTiles NONE = new MapTiles("", "");

    public MapTiles {
        if (!template.isEmpty()
                && !(TEMPLATE.matcher(template).matches()
                        && Stream.of("{z}", "{x}", "{y}").allMatch(template::contains))) {
            throw new InputException(
                    "--tiles takes an address with {z}, {x} and {y} after its host, such as https://tiles.example.org/{z}/{x}/{y}.png");
        }
        if (template.isEmpty() && !credit.isEmpty()) {
            throw new InputException("--tiles-credit needs --tiles");
        }
    }

    /** The scheme, the host and the port, or "". */
    public String origin() {
        return TEMPLATE.matcher(template).replaceFirst("$1");
    }
}
