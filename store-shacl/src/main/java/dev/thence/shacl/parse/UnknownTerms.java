package dev.thence.shacl.parse;

import dev.thence.io.write.TermFormatter;
import dev.thence.shacl.model.ShapesGraph;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** Finds the terms of a shapes graph that look like SHACL and do nothing, which are most often misspelt. */
final class UnknownTerms {
    private static final Set<String> KNOWN = Set.of("""
            alternativePath and ask class closed condition conforms construct datatype deactivated declare defaultValue
            description detail disjoint entailment equals filterShape flags focusNode group hasValue ignoredProperties in
            intersection inversePath labelTemplate languageIn lessThan lessThanOrEquals maxCount maxExclusive maxInclusive
            maxLength message minCount minExclusive minInclusive minLength name namespace node nodeKind nodes nodeValidator
            not object oneOrMorePath optional or order parameter path pattern predicate prefix prefixes property
            propertyValidator qualifiedMaxCount qualifiedMinCount qualifiedValueShape qualifiedValueShapesDisjoint result
            resultMessage resultPath resultSeverity rule select severity shapesGraph shapesGraphWellFormed sourceConstraint
            sourceConstraintComponent sourceShape sparql subject suggestedShapesGraph target targetClass targetNode
            targetObjectsOf targetSubjectsOf this union uniqueLang validator value xone zeroOrMorePath zeroOrOnePath
            AbstractResult BlankNode BlankNodeOrIRI BlankNodeOrLiteral IRI IRIOrLiteral Info Literal NodeKind NodeShape
            Parameter Parameterizable PrefixDeclaration PropertyGroup PropertyShape Rule Rules SPARQLAskExecutable
            SPARQLAskValidator SPARQLConstraint SPARQLConstructExecutable SPARQLExecutable SPARQLRule SPARQLSelectExecutable
            SPARQLSelectValidator SPARQLTarget SPARQLTargetType Severity Shape Target TargetType TripleRule
            ValidationReport ValidationResult Validator Violation Warning
            """.strip().split("\\s+"));

    /** SHACL's own, its usual misspellings, and that of RDF4J's extensions. */
    private static final Pattern NAMESPACES =
            Pattern.compile("https?://(www\\.)?w3\\.org/ns/shacl[#/]?|http://rdf4j\\.org/shacl-extensions#");

    private UnknownTerms() {}

    static void report(ShapesGraph graph, TermFormatter notation, Consumer<String> warnings) {
        Set<Value> seen = new HashSet<>();
        for (Statement triple : graph.triples()) {
            for (Value term : List.of(triple.getPredicate(), triple.getObject())) {
                if (term instanceof IRI iri && iri.stringValue().contains("shacl") && seen.add(iri) && isUnknown(iri)) {
                    String meant = KNOWN.stream()
                            .filter(name -> name.equalsIgnoreCase(iri.getLocalName())
                                    && Character.isUpperCase(name.charAt(0)) != term.equals(triple.getPredicate()))
                            .min(Comparator.naturalOrder())
                            .map(name -> ". SHACL has " + notation.brief(Values.iri(SHACL.NAMESPACE, name)))
                            .orElse("");
                    warnings.accept(
                            notation.brief(iri) + " is not a SHACL term that Thence knows, and has no effect" + meant);
                }
            }
        }
    }

    private static boolean isUnknown(IRI term) {
        String name = term.getLocalName();
        return term.getNamespace().equals(SHACL.NAMESPACE)
                ? !name.isEmpty() && !KNOWN.contains(name) && !name.contains("ConstraintComponent")
                : !name.isEmpty() && NAMESPACES.matcher(term.getNamespace()).matches();
    }
}
