package dev.thence.benchmarks.workload;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.tukaani.xz.XZInputStream;

/** Data sets of any size, the same on every run. */
public final class Generators {
    public static final String UB = "http://swat.cse.lehigh.edu/onto/univ-bench.owl#";
    public static final String TAXONOMY = "http://example.org/taxonomy/";
    public static final String GRAPHS = "http://example.org/graphs/";
    public static final int CLASSES = 100_000;

    private final PrintWriter out;
    private final Random random = new Random(0);

    private Generators(PrintWriter out) {
        this.out = out;
    }

    /** Writes a gzipped file unless it is there from an earlier run. */
    static Path write(Path file, Consumer<Generators> content) throws IOException {
        if (!Files.exists(file)) {
            Path partial = file.resolveSibling("partial");
            try (PrintWriter out = new PrintWriter(
                    new GZIPOutputStream(Files.newOutputStream(partial), 1 << 16) {
                        {
                            def.setLevel(Deflater.BEST_SPEED);
                        }
                    },
                    false,
                    UTF_8)) {
                content.accept(new Generators(out));
                if (out.checkError()) {
                    throw new IOException("cannot write " + partial);
                }
            }
            Files.move(partial, file);
        }
        return file;
    }

    void shop(int size) {
        new Shop(out).write(size);
    }

    void readings(int size) {
        new Readings(out).write(size);
    }

    /** Copies an xz file, which not every peer reads. */
    void copy(Path file) {
        try (InputStream in = new XZInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            new InputStreamReader(in, UTF_8).transferTo(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private int between(int least, int most) {
        return least + random.nextInt(most - least + 1);
    }

    private void link(String s, Object p, String o) {
        out.write("<" + s + "> <" + p + "> <" + o + "> .\n");
    }

    private void text(String s, String p, String text) {
        out.write("<" + s + "> <" + UB + p + "> \"" + text + "\" .\n");
    }

    private String entity(String parent, String type, int number) {
        String iri = parent + "/" + type + number;
        link(iri, RDF.TYPE, UB + type);
        text(iri, "name", type + number);
        return iri;
    }

    private static String university(int number) {
        return "http://www.University" + number + ".edu";
    }

    /** LUBM-like: about 130,000 triples for each university. It is not the official generator's output. */
    void universities(int count) {
        for (int number = 0; number < Math.max(1000, count); number++) {
            link(university(number), RDF.TYPE, UB + "University");
        }
        for (int number = 0; number < count; number++) {
            for (int department = between(15, 25) - 1; department >= 0; department--) {
                department("Department" + department + ".University" + number + ".edu", university(number));
            }
        }
    }

    private void department(String host, String university) {
        String department = "http://www." + host;
        link(department, RDF.TYPE, UB + "Department");
        link(department, UB + "subOrganizationOf", university);
        for (int group = between(10, 20); group > 0; group--) {
            link(entity(department, "ResearchGroup", group), UB + "subOrganizationOf", department);
        }
        List<String> professors = new ArrayList<>();
        int courses = 0;
        for (String rank : List.of("FullProfessor", "AssociateProfessor", "AssistantProfessor", "Lecturer")) {
            for (int number = between(7, 11) - 1; number >= 0; number--) {
                String teacher = person(host, rank, number, courses == 0 ? "headOf" : "worksFor");
                Stream.of("undergraduate", "masters", "doctoral")
                        .forEach(degree -> link(teacher, UB + degree + "DegreeFrom", university(random.nextInt(1000))));
                for (int taught = between(1, 2); taught > 0; taught--, courses++) {
                    link(teacher, UB + "teacherOf", entity(department, "Course", courses));
                    link(teacher, UB + "teacherOf", entity(department, "GraduateCourse", courses));
                }
                for (int paper = between(5, 17); paper > 0; paper--) {
                    link(entity(teacher, "Publication", paper), UB + "publicationAuthor", teacher);
                }
                if (!rank.equals("Lecturer")) {
                    professors.add(teacher);
                }
            }
        }
        students(host, "UndergraduateStudent", between(330, 520), courses, professors);
        students(host, "GraduateStudent", between(115, 160), courses, professors);
    }

    private void students(String host, String kind, int count, int courses, List<String> professors) {
        boolean graduate = kind.equals("GraduateStudent");
        for (int number = 0; number < count; number++) {
            String student = person(host, kind, number, "memberOf");
            for (int taken = graduate ? between(1, 3) : between(2, 4); taken > 0; taken--) {
                link(
                        student,
                        UB + "takesCourse",
                        "http://www." + host + (graduate ? "/GraduateCourse" : "/Course") + random.nextInt(courses));
            }
            if (graduate || random.nextInt(5) == 0) {
                link(student, UB + "advisor", professors.get(random.nextInt(professors.size())));
            }
            if (graduate) {
                link(student, UB + "undergraduateDegreeFrom", university(random.nextInt(1000)));
            }
            if (graduate && random.nextInt(4) == 0) {
                link(student, UB + "teachingAssistantOf", "http://www." + host + "/Course" + random.nextInt(courses));
            }
        }
    }

    private String person(String host, String type, int number, String relation) {
        String person = entity("http://www." + host, type, number);
        link(person, UB + relation, "http://www." + host);
        text(person, "emailAddress", type + number + "@" + host);
        text(person, "telephone", "xxx-xxx-xxxx");
        return person;
    }

    /** 100,000 classes in 15 levels, a fifth of them with a second parent, and 200,000 instances. */
    void taxonomy() {
        int[] starts = IntStream.rangeClosed(0, 15)
                .map(level -> (int) Math.round(Math.pow(CLASSES + 1, level / 15.0)) - 1)
                .toArray();
        for (int level = 1; level < 15; level++) {
            for (int type = starts[level]; type < starts[level + 1]; type++) {
                for (int parents = random.nextInt(5) == 0 ? 2 : 1; parents > 0; parents--) {
                    link(
                            TAXONOMY + "c" + type,
                            RDFS.SUBCLASSOF,
                            TAXONOMY + "c" + between(starts[level - 1], starts[level] - 1));
                }
            }
        }
        for (int instance = 0; instance < 2 * CLASSES; instance++) {
            link(TAXONOMY + "i" + instance, RDF.TYPE, TAXONOMY + "c" + instance % CLASSES);
        }
    }

    /** 100,000 named graphs of four triples, and a schema for them. */
    void graphs() {
        link(GRAPHS + "Observation", RDFS.SUBCLASSOF, GRAPHS + "Event");
        link(GRAPHS + "sensor", RDFS.RANGE, GRAPHS + "Sensor");
        for (int graph = 0; graph < 100_000; graph++) {
            for (String rest : List.of(
                    "<" + RDF.TYPE + "> <" + GRAPHS + "Observation>",
                    "<" + GRAPHS + "sensor> <" + GRAPHS + "sensor" + random.nextInt(1000) + ">",
                    "<" + GRAPHS + "reading> \"" + random.nextInt(10_000) + "\"",
                    "<" + GRAPHS + "time> \"" + graph + "\"")) {
                out.write("<" + GRAPHS + "o" + graph + "> " + rest + " <" + GRAPHS + "g" + graph + "> .\n");
            }
        }
    }

    /** The word of a rank in frequency. All have six letters, so a label contains one only as a whole word. */
    public static String word(int rank) {
        StringBuilder word = new StringBuilder();
        for (int rest = (int) (rank * 7919L % 512_000), syllable = 0; syllable < 3; syllable++, rest /= 80) {
            word.append("bcdfghjklmnprstv".charAt(rest % 16)).append("aeiou".charAt(rest % 80 / 16));
        }
        return word.toString();
    }

    /** A million distinct labels of three to six words, drawn by Zipf's law from 100,000. */
    void labels() {
        Set<String> labels = new HashSet<>();
        while (labels.size() < 1_000_000) {
            String label = random.doubles(between(3, 6))
                    .mapToObj(share -> word((int) Math.pow(100_000, share)))
                    .collect(Collectors.joining(" "));
            if (labels.add(label)) {
                out.write(
                        "<http://example.org/things/" + labels.size() + "> <" + RDFS.LABEL + "> \"" + label + "\" .\n");
            }
        }
    }
}
