package dev.thence.semantics;

import dev.thence.InputException;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.query.MalformedQueryException;

/**
 * A user's own check: a SPARQL SELECT whose every row is a finding. Its focus is {@code ?focus}, or else the first
 * variable, and {@code ?message} may say what is wrong.
 */
public record UserRule(String name, String query) {
    /** Strings, IRIs and comments, which hide what is in them; brackets; and the words that can start a query. */
    private static final Pattern TOKEN = Pattern.compile(
            "(?is)\"\"\".*?\"\"\"|'''.*?'''|\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]++|\\\\.)*+'|<[^<>\\s]*>|#[^\\r\\n]*|[{}]|(?<![\\w?$:-])(?:select|prefix|base)(?![\\w:-])");

    private static final Pattern NAME = Pattern.compile("#\\s*(?:(?:rule|name):\\s*)?([\\w.-]+)\\s*");

    /**
     * Splits a text into its queries, one after another. A declaration holds for the rest of the text. A comment of one
     * word before a query names it; otherwise it takes the default name, numbered if there are several.
     */
    public static List<UserRule> split(String defaultName, String text) {
        List<UserRule> rules = new ArrayList<>();
        StringBuilder prologue = new StringBuilder();
        String comment = "";
        String name = "";
        int depth = 0;
        int done = 0;
        boolean inQuery = false;
        for (Matcher token = TOKEN.matcher(text); token.find(); ) {
            depth += token.group().equals("{") ? 1 : token.group().equals("}") ? -1 : 0;
            Matcher named = NAME.matcher(token.group());
            comment = depth == 0 && named.matches() ? named.group(1) : comment;
            if (depth == 0 && Character.isLetter(token.group().charAt(0))) {
                String part = text.substring(done, token.start());
                if (inQuery) {
                    rules.add(new UserRule(name, prologue + part));
                }
                // A finished query leaves its line ends behind, so that errors keep the file's line numbers.
                prologue.append(inQuery ? part.replaceAll("[^\\r\\n]", "") : part);
                done = token.start();
                inQuery = token.group().equalsIgnoreCase("select");
                name = inQuery ? comment : name;
                comment = inQuery ? "" : comment;
            }
        }
        rules.add(new UserRule(name, prologue + text.substring(done)));
        return IntStream.range(0, rules.size())
                .mapToObj(i -> rules.get(i).name.isEmpty()
                        ? new UserRule(defaultName + (rules.size() == 1 ? "" : "-" + (i + 1)), rules.get(i).query)
                        : rules.get(i))
                .toList();
    }

    Query parse(Map<String, String> prefixes) {
        try {
            Query parsed = QueryParser.parse(query, null, Prefixes.usable(prefixes));
            if (parsed.form() == Query.Form.SELECT) {
                return parsed;
            }
            throw new InputException("the rule " + name + " is not a SELECT query");
        } catch (MalformedQueryException e) {
            throw new InputException("the rule " + name + ": " + e.getMessage());
        }
    }
}
