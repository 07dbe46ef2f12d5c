package dev.thence.sail;

import dev.thence.Regime;
import java.nio.file.Path;
import java.util.UUID;

final class Sails {
    private Sails() {}

    static ThenceSail fresh(Path parent, Regime regime) {
        ThenceSail sail = new ThenceSail(parent.resolve(UUID.randomUUID().toString()));
        sail.setRegime(regime);
        return sail;
    }
}
