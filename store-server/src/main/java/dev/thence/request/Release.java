package dev.thence.request;

import static java.util.Objects.requireNonNullElse;

/** Which release of Thence this is. */
public final class Release {
    public static final String VERSION =
            requireNonNullElse(Release.class.getPackage().getImplementationVersion(), "(development build)");

    private Release() {}
}
