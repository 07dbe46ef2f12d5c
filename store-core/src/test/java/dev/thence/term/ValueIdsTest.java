package dev.thence.term;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.RandomValues;
import dev.thence.Seeds;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.inline.ScaledNumbers;
import dev.thence.term.inline.ValueForm;
import dev.thence.term.inline.ValueIds;
import dev.thence.term.xsd.DataValue;
import java.math.BigDecimal;
import java.util.Random;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ValueIdsTest {
    static IntStream seeds() {
        return Seeds.range(20);
    }

    private static long id(String label, String type) {
        return ValueIds.of(SimpleValueFactory.getInstance().createLiteral(label, Values.iri(XSD.NAMESPACE + type)));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anIdGivesBackItsSpellingAndTheValueThatParsingGives(int seed) {
        Random random = Seeds.random(seed);
        RandomValues values = new RandomValues(random);
        int inlined = 0;
        for (int i = 0; i < 40_000; i++) {
            Literal literal = i % 4 > 0
                    ? values.number()
                    : i % 20 == 0 ? values.date(random.nextBoolean()) : values.dateTime(random.nextBoolean());
            long id = ValueIds.of(literal);
            byte[] bytes = TermCodec.encode(literal);
            assertThat(TermCodec.valueId(bytes, 0, bytes.length)).isEqualTo(id);
            if (id != Ids.NONE) {
                inlined++;
                assertThat(Ids.isValue(id) && Ids.isLiteral(id)).isTrue();
                assertThat(ValueIds.term(id)).isEqualTo(literal);
                ValueForm form = ValueForm.of(id);
                Object key = form.key(id) instanceof BigDecimal exact ? exact.stripTrailingZeros() : form.key(id);
                assertThat(key)
                        .as("%s", literal)
                        .isEqualTo(DataValue.of(literal).key());
                assertThat(form.toDouble(Math.min(id + 1, form.last))).isGreaterThanOrEqualTo(form.toDouble(id));
            }
        }
        assertThat(inlined).isBetween(25_000, 39_000);
    }

    @Test
    void seventeenDigitsAreRoundedAsTheirTextWouldBe() {
        Random random = Seeds.random(0);
        for (int i = 0; i < 300_000; i++) {
            long digits = random.nextLong() >> (6 + random.nextInt(8));
            int scale = random.nextInt(24);
            String text = digits + "e-" + scale;
            assertThat(ScaledNumbers.toDouble(digits, scale)).isEqualTo(Double.parseDouble(text));
            assertThat(ScaledNumbers.toFloat(digits, scale)).isEqualTo(Float.parseFloat(text));
        }
        // This is just above halfway between two floats, and the nearest double is exactly halfway.
        assertThat(ScaledNumbers.toFloat(16_777_217_000_000_001L, 9)).isEqualTo(16_777_218f);
    }

    /** Stores hold these numbers, so they must never change. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            0, integer, 0x600000000000000
            255, unsignedByte, 0xc0a8000000000ff
            144115188075855871, long, 0xbffffffffffffff
            19.90, decimal, 0xc1f0000000007c6
            23.456789012345678, double, 0x3b3e55d348a6f34e
            2.5, float, 0x4d0c800000000019
            1.5E3, double, 0x4e2e80000000000f
            2.500000e-02, float, 0x5a2d8000002625a0
            true, boolean, 0x5b23800000000001
            2024-02-29, date, 0x5b25000000804d46
            2024-01-01T00:00:00.000+01:00, dateTime, 0x5bd4818cc21b0580
            2024-01-01T00:00:00.123456-09:30, dateTimeStamp, 0x690c0ddf069d9840
            """)
    void theIdsOfValuesAreFixed(String label, String type, long expected) {
        assertThat(id(label, type)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            01, integer
            +5, integer
            -0, integer
            ' 5', integer
            5.0, integer
            144115188075855872, integer
            128, byte
            .5, decimal
            5., decimal
            1e3, decimal
            -0.0, double
            NaN, double
            1E-0, double
            1E, double
            1E16, double
            True, boolean
            2023-02-29, date
            2024-01-01T24:00:00, dateTime
            2024-01-01T00:00:00., dateTime
            2024-01-01T00:00:00-00:00, dateTime
            2024-01-01T00:00:00, dateTimeStamp
            12024-01-01T00:00:00Z, dateTime
            2024, gYear
            """)
    void whatIsOddOrIllTypedStaysInTheDictionary(String label, String type) {
        assertThat(id(label, type)).isEqualTo(Ids.NONE);
    }
}
