package dev.thence.io.read;

import dev.thence.io.parse.Syntax;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells files that are not in a syntax that is read, by how they start. */
final class ForeignFormats {
    private static final String PROLOG =
            "(?s)\\s*+(?:<\\?.*?\\?>\\s*+|<!--.*?-->\\s*+|<!DOCTYPE[^>\\[]*+(?:\\[.*?]\\s*+)?>\\s*+)*+";
    private static final String COMMENTS = "(?:\\s++|#[^\\r\\n]*+)*+";
    private static final String OF_OWL =
            ", which is not RDF. Save it as Turtle or RDF/XML, as Prot\u00E9g\u00E9 and ROBOT can";
    private static final String OF_RDF = ", which Thence does not read. Convert it to N-Quads or Turtle first, ";

    private static final String OF_TABLES =
            ", not RDF. Convert its rows to triples first, as Tarql or an RML mapping can";
    private static final String OBO = "OBO's flat format" + OF_OWL + ", or load the ontology's .owl file";

    /**
     * Text formats whose content tells little. A file with such an extension is still read if it starts as RDF does.
     */
    private static final Map<String, String> TEXTS =
            Map.of("csv", "a CSV table" + OF_TABLES, "tsv", "a TSV table" + OF_TABLES, "obo", OBO);

    /** Most of these are zip archives, and would pass for archives that hold no RDF. */
    private static final Map<String, String> BINARIES = Map.of(
            "xlsx",
            "an Excel workbook" + OF_TABLES,
            "xls",
            "an Excel workbook" + OF_TABLES,
            "ods",
            "a spreadsheet" + OF_TABLES,
            "parquet",
            "a Parquet table" + OF_TABLES,
            "docx",
            "a Word document, not RDF",
            "pdf",
            "a PDF document, not RDF");

    private static final Pattern STARTS_AS_RDF = Pattern.compile("(?i)" + COMMENTS
            + "(@?(prefix|base)\\s|(<[^>\\s]*+>|_:\\S++|\\[\\s*+]?+)\\s++[<a]|<[?!]|<[\\w:]++\\s|[\\[\\s]*+\\{)");

    private static final Pattern HTML = Pattern.compile(
            "(?is)\\s*(<\\?xml.*?\\?>\\s*)?(<!--.*?-->\\s*)*+<(!doctype\\s+html|html[\\s>](?!\\s*<)|html\\s*>\\s*<(head|body|title|h1))");
    private static final Pattern JSON_LD_KEY = Pattern.compile("\"(@(context|id|graph|type)|https?://[^\"]*+)\"\\s*+:");

    private static final Map<Pattern, String> ADVICE = Map.of(
            HTML,
            "an HTML page, not RDF. A download may have saved an error page",
            Pattern.compile(PROLOG + "<(\\w+:)?Ontology\\b(?![^>]*rdf:(about|ID)\\b)[^>]*www\\.w3\\.org/2002/07/owl#"),
            "OWL/XML" + OF_OWL,
            Pattern.compile(COMMENTS + "(Prefix|Ontology)\\s*+\\("),
            "OWL's functional syntax" + OF_OWL,
            Pattern.compile(COMMENTS + "(Prefix|Ontology):\\s"),
            "OWL's Manchester syntax" + OF_OWL,
            Pattern.compile(PROLOG + "<(?i:trix)[\\s>]"),
            "TriX" + OF_RDF + "as Jena's riot can",
            Pattern.compile("\\s*+(format-version:\\s|\\[(Term|Typedef)]\\s++id:)"),
            OBO,
            Pattern.compile("\\$HDT"),
            "HDT" + OF_RDF + "with hdt2rdf",
            Pattern.compile("(?s).{0,3}\\n.{1,2}\\n.{0,60}[\\x01-\\x08\\x10]"),
            "Jelly" + OF_RDF + "with jelly-cli");

    private ForeignFormats() {}

    /** What a file is, if its name alone shows that it cannot be read. */
    static Optional<String> adviceByName(String name) {
        return Optional.ofNullable(BINARIES.get(Syntax.extension(name))).map(format -> "this is " + format);
    }

    /** What a file is and what to do about it, if it is known and cannot be read. */
    static Optional<String> advice(String name, String head) {
        String byName = TEXTS.get(Syntax.extension(name));
        if (byName != null && !STARTS_AS_RDF.matcher(head).lookingAt()) {
            return Optional.of("this is " + byName);
        }
        return name.endsWith(".jelly")
                ? Optional.of("this is Jelly" + OF_RDF + "with jelly-cli")
                : ADVICE.entrySet().stream()
                        .filter(format -> format.getKey().matcher(head).lookingAt())
                        .map(format -> "this is " + format.getValue())
                        .findFirst();
    }

    /** Whether a file is XML or JSON by its name, and shows no sign of being RDF. */
    static boolean isStray(String name, String head) {
        String extension = Syntax.extension(name);
        return extension.equals("xml")
                ? !head.contains("22-rdf-syntax-ns#") || head.contains("XSL/Transform")
                : extension.equals("json") && !JSON_LD_KEY.matcher(head).find();
    }
}
