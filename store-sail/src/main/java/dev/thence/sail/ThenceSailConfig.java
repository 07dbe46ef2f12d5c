package dev.thence.sail;

import dev.thence.InputException;
import dev.thence.Regime;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.sail.base.config.BaseSailConfig;
import org.eclipse.rdf4j.sail.config.SailConfigException;

/** A {@link ThenceSail} in a repository's configuration. Its regime is the property {@code <urn:thence:regime>}. */
public final class ThenceSailConfig extends BaseSailConfig {
    private static final IRI REGIME = Values.iri("urn:thence:regime");

    private Regime regime = Regime.RDFS;

    public ThenceSailConfig() {
        super(ThenceSailFactory.SAIL_TYPE);
    }

    public Regime getRegime() {
        return regime;
    }

    public void setRegime(Regime regime) {
        this.regime = regime;
    }

    @Override
    public Resource export(Model model) {
        Resource node = super.export(model);
        model.add(node, REGIME, Values.literal(regime.toString()));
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
