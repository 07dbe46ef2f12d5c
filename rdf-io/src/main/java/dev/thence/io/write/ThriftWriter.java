package dev.thence.io.write;

import dev.thence.io.Thrift;
import dev.thence.term.Rdf12;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.query.BindingSet;
import org.jspecify.annotations.Nullable;

/** Jena's RDF Thrift, for statements and for solutions. */
public final class ThriftWriter {
    private static final int LONG_LIST = 15;

    private final OutputStream out;

    public ThriftWriter(OutputStream out) {
        this.out = new BufferedOutputStream(out);
    }

    void statements(Iterator<? extends Statement> statements, Map<String, String> prefixes) throws IOException {
        for (Map.Entry<String, String> prefix : prefixes.entrySet()) {
            field(Thrift.PREFIX, Thrift.STRUCT);
            string(1, prefix.getKey());
            string(1, prefix.getValue());
            end(2);
        }
        while (statements.hasNext()) {
            Statement quad = statements.next();
            field(quad.getContext() == null ? Thrift.TRIPLE : Thrift.QUAD, Thrift.STRUCT);
            for (Value term :
                    new Value[] {quad.getSubject(), quad.getPredicate(), quad.getObject(), quad.getContext()}) {
                if (term != null) {
                    field(1, Thrift.STRUCT);
                    term(term);
                }
            }
            end(2);
        }
        out.flush();
    }

    public void solutions(List<String> names, Iterator<? extends BindingSet> solutions) throws IOException {
        list(names.size());
        for (String name : names) {
            string(1, name);
            end(1);
        }
        end(1);
        while (solutions.hasNext()) {
            BindingSet solution = solutions.next();
            list(names.size());
            for (String name : names) {
                term(solution.getValue(name));
            }
            end(1);
        }
        out.flush();
    }

    private void term(@Nullable Value term) throws IOException {
        if (term instanceof Triple triple) {
            field(Thrift.TRIPLE_TERM, Thrift.STRUCT);
            for (Value part : List.of(triple.getSubject(), triple.getPredicate(), triple.getObject())) {
                field(1, Thrift.STRUCT);
                term(part);
            }
            end(2);
            return;
        }
        field(
                term == null
                        ? Thrift.UNBOUND
                        : term.isIRI() ? Thrift.IRI_TERM : term.isBNode() ? Thrift.BLANK_NODE : Thrift.LITERAL,
                Thrift.STRUCT);
        if (term != null) {
            string(1, term.stringValue());
        }
        if (term instanceof Literal literal) {
            if (literal.getLanguage().isPresent()) {
                string(Thrift.LANGUAGE - Thrift.LABEL, Rdf12.language(literal));
                if (!Rdf12.direction(literal).isEmpty()) {
                    string(Thrift.DIRECTION - Thrift.LANGUAGE, Rdf12.direction(literal));
                }
            } else if (literal.getCoreDatatype() != CoreDatatype.XSD.STRING) {
                string(Thrift.DATATYPE - Thrift.LABEL, literal.getDatatype().stringValue());
            }
        }
        end(2);
    }

    /** A field's number is written as the step from the one before it in its struct. */
    private void field(int step, int type) throws IOException {
        out.write(step << 4 | type);
    }

    private void list(int structs) throws IOException {
        field(1, Thrift.LIST);
        out.write(Math.min(structs, LONG_LIST) << 4 | Thrift.STRUCT);
        if (structs >= LONG_LIST) {
            unsigned(structs);
        }
    }

    private void string(int step, String text) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        field(step, Thrift.STRING);
        unsigned(bytes.length);
        out.write(bytes);
    }

    private void unsigned(int value) throws IOException {
        int rest = value;
        for (; rest >= 0x80; rest >>>= 7) {
            out.write(rest | 0x80);
        }
        out.write(rest);
    }

    private void end(int structs) throws IOException {
        for (int i = 0; i < structs; i++) {
            out.write(0);
        }
    }
}
