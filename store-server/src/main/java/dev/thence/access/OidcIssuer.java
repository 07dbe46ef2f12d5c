package dev.thence.access;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Sets;
import com.google.common.net.InetAddresses;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jose.util.ResourceRetriever;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import dev.thence.InputException;
import java.io.IOException;
import java.net.URI;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** An OpenID Connect issuer, whose signed tokens Nimbus checks. Its keys are found by discovery when the first token comes. */
public final class OidcIssuer {
    /** What a good token says. */
    record Identity(String subject, List<String> groups, Instant expires) {}

    private static final int TIMEOUT_MILLIS = 5000;
    private static final int MAX_DOCUMENT_BYTES = 1 << 20;
    private static final int CLOCK_SKEW_SECONDS = 2;
    private static final long RETRY_NANOS = Duration.ofSeconds(1).toNanos();

    private final String issuer;
    private final String audience;
    private final ResourceRetriever retriever =
            new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS, MAX_DOCUMENT_BYTES);

    /** By the tokens' hashes. Checking a signature takes as long as a small query. */
    private final Cache<String, Identity> checked = CacheBuilder.newBuilder()
            .maximumSize(10_000)
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();

    private @Nullable DefaultJWTProcessor<SecurityContext> processor;
    private long lastTry = System.nanoTime() - RETRY_NANOS;

    public OidcIssuer(URI issuer, String audience) {
        if (!isSafe(issuer)) {
            throw new InputException("--oidc-issuer takes an https address, or an http address of this machine");
        }
        this.issuer = issuer.toString();
        this.audience = audience;
    }

    /** Whether nobody on the way could put other keys in the place of the issuer's. */
    private static boolean isSafe(URI address) {
        String host = String.valueOf(address.getHost());
        boolean local = host.equals("localhost")
                || (InetAddresses.isUriInetAddress(host)
                        && InetAddresses.forUriString(host).isLoopbackAddress());
        return address.getHost() != null
                && ("https".equals(address.getScheme()) || (local && "http".equals(address.getScheme())));
    }

    Identity check(String token, String hash) throws Users.UnknownTokenException {
        Identity known = checked.getIfPresent(hash);
        if (known != null && Instant.now().isBefore(known.expires)) {
            return known;
        }
        try {
            JWTClaimsSet claims = processor().process(token, null);
            Object groups = claims.getClaim("groups");
            Identity identity = new Identity(
                    claims.getSubject(),
                    groups instanceof List<?> many
                            ? many.stream().map(String::valueOf).toList()
                            : groups instanceof String one ? List.of(one) : List.of(),
                    claims.getExpirationTime().toInstant());
            checked.put(hash, identity);
            return identity;
        } catch (KeySourceException | IOException e) {
            LoggerFactory.getLogger(OidcIssuer.class)
                    .warn("the keys of {} cannot be fetched: {}", issuer, e.getMessage());
            throw new Users.UnknownTokenException(
                    "this token cannot be checked, as the issuer's keys cannot be fetched just now");
        } catch (ParseException e) {
            throw new Users.UnknownTokenException("this token is no user's, and no JSON Web Token");
        } catch (BadJOSEException | JOSEException e) {
            throw new Users.UnknownTokenException(
                    "this token is refused: " + String.valueOf(e.getMessage()).replaceFirst("(?s)(: |\\[).*", ""));
        }
    }

    private synchronized DefaultJWTProcessor<SecurityContext> processor() throws IOException {
        if (processor != null) {
            return processor;
        }
        if (System.nanoTime() - lastTry < RETRY_NANOS) {
            throw new IOException("the last try has only just failed");
        }
        URI keys;
        try {
            keys = discoverKeys();
        } finally {
            lastTry = System.nanoTime();
        }
        DefaultJWTClaimsVerifier<SecurityContext> claims = new DefaultJWTClaimsVerifier<>(
                audience, new JWTClaimsSet.Builder().issuer(issuer).build(), Set.of("sub", "exp"));
        claims.setMaxClockSkew(CLOCK_SKEW_SECONDS);
        DefaultJWTProcessor<SecurityContext> made = new DefaultJWTProcessor<>();
        made.setJWSTypeVerifier(
                new DefaultJOSEObjectTypeVerifier<>(JOSEObjectType.JWT, new JOSEObjectType("at+jwt"), null));
        made.setJWSKeySelector(new JWSVerificationKeySelector<>(
                Sets.union(JWSAlgorithm.Family.RSA, JWSAlgorithm.Family.EC),
                JWKSourceBuilder.<SecurityContext>create(keys.toURL(), retriever)
                        .refreshAheadCache(false)
                        .build()));
        made.setJWTClaimsSetVerifier(claims);
        processor = made;
        return made;
    }

    private URI discoverKeys() throws IOException {
        URI address = URI.create(issuer.replaceFirst("/$", "") + "/.well-known/openid-configuration");
        try {
            Map<String, Object> configuration = JSONObjectUtils.parse(
                    retriever.retrieveResource(address.toURL()).getContent());
            URI keys = JSONObjectUtils.getURI(configuration, "jwks_uri");
            if (!issuer.equals(configuration.get("issuer")) || keys == null || !isSafe(keys)) {
                throw new IOException(address + " names another issuer, or no safe address for the keys");
            }
            return keys;
        } catch (ParseException e) {
            throw new IOException(address + " is not an issuer's configuration", e);
        }
    }
}
