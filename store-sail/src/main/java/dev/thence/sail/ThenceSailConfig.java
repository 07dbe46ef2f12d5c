package dev.thence.sail;

import static java.util.Objects.requireNonNullElse;

import dev.thence.InputException;
import dev.thence.Regime;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.sail.base.config.BaseSailConfig;
import org.eclipse.rdf4j.sail.config.SailConfigException;
import org.jspecify.annotations.Nullable;

/** A {@link ThenceSail} in a repository's configuration. Its regime is the property {@code <urn:thence:regime>}. */
public final class ThenceSailConfig extends BaseSailConfig {
    private static final IRI REGIME = Values.iri("urn:thence:regime");

    /** Null leaves the regime to the store's own setting. */
    private @Nullable Regime regime;

    public ThenceSailConfig() {
        super(ThenceSailFactory.SAIL_TYPE);
    }

    public Regime getRegime() {
        return requireNonNullElse(regime, Regime.RDFS);
    }

    void applyTo(ThenceSail sail) {
        if (regime != null) {
            sail.setRegime(regime);
        }
    }

    public void setRegime(Regime regime) {
        this.regime = regime;
    }

    @Override
    public Resource export(Model model) {
        Resource node = super.export(model);
        if (regime != null) {
            model.add(node, REGIME, Values.literal(regime.toString()));
        }
        return node;
    }

    @Override
    public void parse(Model model, Resource node) {
        super.parse(model, node);
        try {
            Models.getProperty(model, node, REGIME).ifPresent(name -> regime = Regime.parse(name.stringValue()));
        } catch (InputException e) {
            throw new SailConfigException(e.getMessage(), e);
        }
    }
}
