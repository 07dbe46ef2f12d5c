package dev.thence.sail;

import org.eclipse.rdf4j.sail.Sail;
import org.eclipse.rdf4j.sail.config.SailConfigException;
import org.eclipse.rdf4j.sail.config.SailFactory;
import org.eclipse.rdf4j.sail.config.SailImplConfig;

/** Makes the store available to RDF4J's repository manager, as the sail type {@value #SAIL_TYPE}. */
public final class ThenceSailFactory implements SailFactory {
    public static final String SAIL_TYPE = "thence:ThenceSail";

    @Override
    public String getSailType() {
        return SAIL_TYPE;
    }

    @Override
    public SailImplConfig getConfig() {
        return new ThenceSailConfig();
    }

    @Override
    public Sail getSail(SailImplConfig config) {
        if (!SAIL_TYPE.equals(config.getType())) {
            throw new SailConfigException("not a configuration of " + SAIL_TYPE + ": " + config.getType());
        }
        ThenceSail sail = new ThenceSail();
        if (config instanceof ThenceSailConfig own) {
            own.applyTo(sail);
            own.getDefaultQueryEvaluationMode().ifPresent(sail::setDefaultQueryEvaluationMode);
        }
        return sail;
    }
}
