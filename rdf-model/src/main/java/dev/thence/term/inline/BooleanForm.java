package dev.thence.term.inline;

import org.eclipse.rdf4j.model.base.CoreDatatype;

/** Booleans, spelled either as words or as digits. The payload is 0 or 1. */
final class BooleanForm extends ValueForm {
    private final boolean inWords;

    BooleanForm(boolean inWords, long first, int bits) {
        super(Kind.BOOLEAN, CoreDatatype.XSD.BOOLEAN, 0, first, bits);
        this.inWords = inWords;
    }

    @Override
    public String label(long id) {
        return inWords ? Boolean.toString(id > zero) : id > zero ? "1" : "0";
    }

    @Override
    public Object key(long id) {
        return id > zero;
    }

    @Override
    public double toDouble(long id) {
        return id > zero ? 1 : 0;
    }
}
