package dev.thence.sparql;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.AbstractBindingSet;
import org.eclipse.rdf4j.query.Binding;
import org.eclipse.rdf4j.query.impl.SimpleBinding;
import org.jspecify.annotations.Nullable;

/** One answer, decoded. The list of names is shared by all the answers to a query. */
final class Solution extends AbstractBindingSet {
    private static final long serialVersionUID = 1;

    private final String[] names;
    private final @Nullable Value[] values;

    Solution(String[] names, @Nullable Value[] values) {
        this.names = names;
        this.values = values;
    }

    @Override
    public @Nullable Value getValue(String name) {
        for (int i = 0; i < names.length; i++) {
            if (names[i].equals(name)) {
                return values[i];
            }
        }
        return null;
    }

    @Override
    public boolean hasBinding(String name) {
        return getValue(name) != null;
    }

    @Override
    public @Nullable Binding getBinding(String name) {
        return hasBinding(name) ? new SimpleBinding(name, getValue(name)) : null;
    }

    @Override
    public Iterator<Binding> iterator() {
        List<Binding> bindings = new ArrayList<>(names.length);
        for (int i = 0; i < names.length; i++) {
            if (values[i] != null) {
                bindings.add(new SimpleBinding(names[i], values[i]));
            }
        }
        return bindings.iterator();
    }

    @Override
    public Set<String> getBindingNames() {
        Set<String> bound = new LinkedHashSet<>();
        forEach(binding -> bound.add(binding.getName()));
        return bound;
    }

    @Override
    public int size() {
        return (int) Arrays.stream(values).filter(Objects::nonNull).count();
    }
}
