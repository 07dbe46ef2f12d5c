package dev.thence.sail;

import dev.thence.Regime;
import java.io.IOException;
import org.eclipse.rdf4j.repository.config.RepositoryImplConfig;
import org.eclipse.rdf4j.repository.sail.config.SailRepositoryConfig;
import org.eclipse.rdf4j.repository.sail.config.SailRepositoryFactory;
import org.eclipse.rdf4j.testsuite.repository.OptimisticIsolationTest;
import org.junit.AfterClass;
import org.junit.BeforeClass;

/** RDF4J's tests of concurrent transactions, on repositories made by the factory. They are written for JUnit 4. */
public class Rdf4jOptimisticIsolationTest extends OptimisticIsolationTest {
    @BeforeClass
    public static void useThence() throws IOException {
        setRepositoryFactory(new SailRepositoryFactory() {
            @Override
            public RepositoryImplConfig getConfig() {
                ThenceSailConfig config = new ThenceSailConfig();
                config.setRegime(Regime.SIMPLE);
                return new SailRepositoryConfig(config);
            }
        });
    }

    @AfterClass
    public static void removeFolder() throws IOException {
        setRepositoryFactory(null);
    }
}
