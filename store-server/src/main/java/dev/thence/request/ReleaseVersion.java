package dev.thence.request;

import static java.util.Objects.requireNonNullElse;

/** Which release of Thence this is. */
public final class ReleaseVersion {
    public static final String VERSION =
            requireNonNullElse(ReleaseVersion.class.getPackage().getImplementationVersion(), "(development build)");

    private ReleaseVersion() {}
}
