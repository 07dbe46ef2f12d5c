package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each operator and function, by the text of SPARQL 1.1 and of the XPath functions that it names. */
class FunctionTest extends SparqlCase {
    @TestFactory
    Stream<DynamicTest> logicHasThreeValues() {
        return values("""
true || 1/0 => true
1/0 || true => true
false || 1/0 => error
false && 1/0 => false
1/0 && false => false
true && 1/0 => error
:x && true => error
!?unbound => error
!'' => true
!'a'@en => false
!0.0e0 => true
!'NaN'^^xsd:double => true
!'n/a'^^xsd:integer => true
!'maybe'^^xsd:boolean => true
!'2001-01-01'^^xsd:date => error
IF(true, 1, 1/0) => 1
IF(1/0, 1, 2) => error
COALESCE(IF(?n > 10, 'big', 'small'), 'unknown') => 'unknown'
COALESCE() => error
BOUND(?unbound) => false
1 IN () => false
1 NOT IN () => true
2 IN (1/0, 2) => true
2 IN (1/0, 3) => error
2 NOT IN (1/0, 2) => false
2 IN (:a, 'b', 2.0) => true
""");
    }

    @TestFactory
    Stream<DynamicTest> numbersArePromotedAndExact() {
        return values("""
1 + 2 => 3
1 / 2 => 0.5
DATATYPE(4 / 2) => xsd:decimal
DATATYPE('1'^^xsd:byte + '1'^^xsd:byte) => xsd:integer
DATATYPE(1.0 + '1'^^xsd:float) => xsd:float
DATATYPE('1'^^xsd:float * 1e0) => xsd:double
9223372036854775807 + 1 => 9223372036854775808
-9223372036854775808 * -1 => 9223372036854775808
0.1 + 0.2 = 0.3 => true
1 / 0 => error
1.0 / 0.0 => error
STR(1e0 / 0) => 'INF'
STR(0e0 / 0) => 'NaN'
'300'^^xsd:byte + 1 => error
'1' + 1 => error
-'a' => error
+'a' => error
ABS(-1.5) => 1.5
CEIL(-1.5) = -1 => true
FLOOR(-1.5) = -2 => true
ROUND(2.5) = 3 => true
ROUND(-2.5) = -2 => true
ROUND(1e30) = 1e30 => true
ROUND(0.49999999999999994e0) = 0 => true
STR(1 / ROUND(-0.5e0)) => '-INF'
DATATYPE(ROUND('2.5'^^xsd:float)) => xsd:float
RAND() >= 0 && RAND() < 1 => true
isNumeric('n/a'^^xsd:integer) => false
isNumeric('1200'^^xsd:byte) => false
isNumeric('1') => false
isNumeric('1'^^xsd:nonNegativeInteger) => true
""");
    }

    @TestFactory
    Stream<DynamicTest> comparisonGoesByValue() {
        return values("""
1 = 1.0 => true
sameTerm(1, 1.0) => false
sameTerm(1, '01'^^xsd:integer) => false
0e0 = -0e0 => true
'NaN'^^xsd:double = 'NaN'^^xsd:double => false
'NaN'^^xsd:double != 'NaN'^^xsd:double => true
'NaN'^^xsd:double < 1 => false
1 != '' => true
1 = '1' => false
'a'@en = 'a'@EN => true
'a'@en = 'a' => false
'a'^^:t = 'a'^^:t => true
'a'^^:t = 'b'^^:t => error
'n/a'^^xsd:integer = 1 => error
:a = 'a' => false
:a < :b => error
1 < 'a' => error
false < true => true
'B' < 'a' => true
'\\uFFFD' < '😀' => true
'a'^^xsd:token = 'a' => true
""");
    }

    @TestFactory
    Stream<DynamicTest> terms() {
        return values("""
STR(:a) => 'http://example.org/a'
STR('01'^^xsd:integer) => '01'
STR(BNODE()) => error
LANG('a'@en) => 'en'
LANG(1) => ''
LANG(:a) => error
DATATYPE('a') => xsd:string
DATATYPE('a'@en) => rdf:langString
DATATYPE(:a) => error
isIRI(:a) && isURI(:a) && isBlank(BNODE()) && isLiteral(1) => true
IRI('http://example.org/a') => :a
URI(:a) => :a
IRI(1) => error
IRI('http://example.org/a'@en) => error
IRI('http://example.org/New York') => error
BNODE(1) => error
sameTerm(BNODE('a'), BNODE('a')) => true
sameTerm(BNODE('a'), BNODE('b')) || sameTerm(BNODE(), BNODE()) => false
STRDT('1', xsd:integer) => 1
STRDT('1'@en, xsd:integer) => error
STRDT('a', rdf:langString) => error
STRLANG('a', 'en-GB') => 'a'@en-GB
STRLANG('a', 'en_US') => error
STRLANG('a', '') => error
STRLANG('a'@en, 'fr') => error
REGEX(STR(UUID()), '^urn:uuid:[0-9a-f-]{36}$') && STRLEN(STRUUID()) = 36 && UUID() != UUID() => true
LANGMATCHES('en-GB', 'EN') => true
LANGMATCHES('english', 'en') => false
LANGMATCHES('', '*') => false
""");
    }

    @TestFactory
    Stream<DynamicTest> stringsAreOfCodepoints() {
        return values("""
STRLEN('a😀') => 2
STRLEN(1) => error
SUBSTR('a😀b'@en, 2, 1) => '😀'@en
SUBSTR('abc', 0) => 'abc'
SUBSTR('abc', 0, 2) => 'a'
SUBSTR('abc', 2, -1) => ''
SUBSTR('abc', 99999999999999999999) => ''
UCASE('straße'@de) => 'STRASSE'@de
LCASE('AÉ') => 'aé'
STRSTARTS('abc'@en, 'a') => true
STRSTARTS('abc', 'a'@en) => error
STRENDS('abc'@en, 'c'@fr) => error
CONTAINS('abc', '') => true
STRBEFORE('abc'@en, 'b') => 'a'@en
STRBEFORE('abc'@en, 'x') => ''
STRBEFORE('abc'@en, '') => ''@en
STRAFTER('abc'@en, '') => 'abc'@en
CONCAT() => ''
CONCAT('a'@en, 'b'@en) => 'ab'@en
CONCAT('a'@en, 'b') => 'ab'
CONCAT('a', 1) => error
ENCODE_FOR_URI('a b/é~*'@en) => 'a%20b%2F%C3%A9~%2A'
MD5('abc') => '900150983cd24fb0d6963f7d28e17f72'
SHA1('abc') => 'a9993e364706816aba3e25717850c26c9cd0d89d'
SUBSTR(SHA256('abc'), 1, 8) => 'ba7816bf'
SUBSTR(SHA384('abc'), 1, 8) => 'cb00753f'
SUBSTR(SHA512('abc'), 1, 8) => 'ddaf35a1'
MD5('abc'@en) => error
""");
    }

    @TestFactory
    Stream<DynamicTest> regularExpressionsAreXpaths() {
        return values("""
REPLACE('Zürich', '\\\\W', '_') => 'Zürich'
REGEX('٣', '^\\\\d$') => true
REGEX('a\\n', 'a$') => false
REGEX('a\\nb', '^b', 'm') => true
REGEX('a\\nb', 'a.b') => false
REGEX('a\\nb', 'a.b', 's') => true
REGEX('É', 'é', 'i') => true
REGEX('b', '\\\\p{Lu}', 'i') => false
REGEX('ab', 'a b', 'x') => true
REGEX('a b', 'a[ ]b', 'x') => true
REGEX('abc', 'a.c', 'q') => false
REGEX('e', '[a-z-[aeiou]]') => false
REGEX('f', '[a-z-[aeiou]]') => true
REGEX('&', '[a&&b]') => true
REGEX('a:b', '^\\\\i\\\\c*$') => true
REGEX('a', '\\\\p{IsBasicLatin}') => true
REGEX('a', '(') => error
REGEX('a', 'a', 'z') => error
REGEX(:a, 'a') => error
REGEX('a', 'a'@en) => error
REPLACE('abc'@en, '(b)', '[$1$2]') => 'a[b]c'@en
REPLACE('abc', 'b', '\\\\$') => 'a$c'
REPLACE('abc', 'b', '$') => error
REPLACE('abc', 'b', '$0', 'q') => 'a$0c'
REPLACE('abc', 'x*', '-') => error
""");
    }

    @TestFactory
    Stream<DynamicTest> casts() {
        return values("""
xsd:integer(' 12 ') => 12
xsd:float(16777217.0000000001) = 16777218 => true
xsd:float(18014399583223809) = 18014400656965632 => true
16777217.0000000001 + '0'^^xsd:float = 16777218 => true
xsd:integer('1.5') => error
xsd:integer(-1.9) => -1
xsd:integer(1e20) => 100000000000000000000
xsd:integer('INF'^^xsd:double) => error
xsd:integer(true) => 1
xsd:integer(:a) => error
xsd:integer('1'@en) => error
xsd:decimal('1e2') => error
xsd:decimal(1.5e0) => 1.5
xsd:double('1e2') = 100 => true
xsd:float('1d') => error
xsd:boolean('1') => true
xsd:boolean('yes') => error
xsd:boolean(0.0) => false
xsd:string(:a) => 'http://example.org/a'
xsd:string('01'^^xsd:integer) => '1'
xsd:string(BNODE()) => error
xsd:byte(300) => error
xsd:int('7') => '7'^^xsd:int
xsd:dateTime('2001-02-30T00:00:00') => error
xsd:dateTime('2001-02-03Z'^^xsd:date) => '2001-02-03T00:00:00Z'^^xsd:dateTime
xsd:date('2001-02-03T04:05:06+01:00'^^xsd:dateTime) => '2001-02-03+01:00'^^xsd:date
xsd:time('2001-02-03T04:05:06'^^xsd:dateTime) => '04:05:06'^^xsd:time
xsd:gYear('2001-02-03'^^xsd:date) => '2001'^^xsd:gYear
xsd:dayTimeDuration('P1Y2DT3H'^^xsd:duration) => 'P2DT3H'^^xsd:dayTimeDuration
xsd:yearMonthDuration('P14M') = 'P1Y2M'^^xsd:yearMonthDuration => true
""");
    }

    @TestFactory
    Stream<DynamicTest> datesTimesAndDurations() {
        return values("""
YEAR('-0044-03-15T00:00:00'^^xsd:dateTime) => -44
MONTH('2001-02-03'^^xsd:date) => 2
DAY('2000-12-31T24:00:00'^^xsd:dateTime) => 1
HOURS('2001-01-01T23:00:00-05:00'^^xsd:dateTime) => 23
MINUTES('04:05:06'^^xsd:time) => 5
SECONDS('2001-01-01T00:00:06.25'^^xsd:dateTime) => 6.25
YEAR('2001') => error
TIMEZONE('2001-01-01T00:00:00-05:30'^^xsd:dateTime) => '-PT5H30M'^^xsd:dayTimeDuration
TIMEZONE('2001-01-01T00:00:00'^^xsd:dateTime) => error
TZ('2001-01-01T00:00:00'^^xsd:dateTime) => ''
TZ('2001-01-01T00:00:00Z'^^xsd:dateTime) => 'Z'
NOW() = NOW() => true
'2001-01-01T00:00:00Z'^^xsd:dateTime < NOW() - 'P1D'^^xsd:dayTimeDuration => true
'2001-01-01T00:00:00Z'^^xsd:dateTime = '2000-12-31T19:00:00-05:00'^^xsd:dateTime => true
'2001-01-31'^^xsd:date + 'P1M'^^xsd:yearMonthDuration => '2001-02-28'^^xsd:date
'2001-03-01'^^xsd:date - 'P1D'^^xsd:dayTimeDuration => '2001-02-28'^^xsd:date
'2001-03-01'^^xsd:date - '2001-02-01'^^xsd:date => 'P28D'^^xsd:dayTimeDuration
'23:30:00'^^xsd:time + 'PT1H'^^xsd:dayTimeDuration => '00:30:00'^^xsd:time
'09:00:00'^^xsd:time < '10:00:00'^^xsd:time => true
'PT10M'^^xsd:dayTimeDuration > 'PT9M'^^xsd:dayTimeDuration => true
'P1D'^^xsd:duration = 'PT24H'^^xsd:dayTimeDuration => true
'P1M'^^xsd:duration < 'P30D'^^xsd:duration => error
'PT1H'^^xsd:dayTimeDuration * 1.5 => 'PT1H30M'^^xsd:dayTimeDuration
'PT1H'^^xsd:dayTimeDuration / 'PT40M'^^xsd:dayTimeDuration => 1.5
'2001-01-01'^^xsd:date + 1 => error
'2001-01-01'^^xsd:date != 1 => true
""");
    }

    @TestFactory
    Stream<DynamicTest> xpathsOwnNames() {
        return values("""
math:sqrt(16) = 4 => true
<http://www.w3.org/2005/xpath-functions#concat>(1, 2) => '12'
<http://www.w3.org/2005/xpath-functions#concat>('a', true, 1.5) => 'atrue1.5'
math:pow(2, 10) = 1024 => true
math:log10(1000) = 3 && math:exp10(2) = 100 && math:log(math:exp(0)) = 0 => true
math:sin(0) = 0 && math:cos(0) = 1 && math:tan(0) = 0 => true
math:asin(1) * 2 = math:pi() && math:acos(1) = 0 && math:atan(1) = math:atan2(1, 1) => true
STR(math:sqrt(-1)) => 'NaN'
math:sqrt('4') => error
fn:upper-case('a') => 'A'
fn:concat('a', 'b') => 'ab'
""");
    }

    @Test
    void anUnknownFunctionIsRefusedByNameEvenIfNoRowReachesIt() {
        assertThatThrownBy(() -> answer("SELECT ?s { ?s :p ?o BIND(:nope(?o) AS ?unused) }"))
                .hasMessageContaining("unknown function <http://example.org/nope>");
    }

    /** Were the work quadratic, the longest would take hours. */
    @ParameterizedTest
    @ValueSource(strings = {"1%s", "1.%s1", "'1%s'^^xsd:integer", "xsd:decimal('1%s')"})
    void aVeryLongNumberIsComparedOrRefusedByItsLength(String number) {
        assertThat(answer("ASK { FILTER(" + number.formatted("0".repeat(120_000)) + " > 1) }"))
                .isEqualTo("true");
        String huge = number.formatted("0".repeat(3_000_000));
        assertThatThrownBy(() -> answer("ASK { FILTER(" + huge + " > 1) }"))
                .hasMessageContaining("the limit for one whose value is used is 200,000");
    }

    @Test
    void aStoredNumberThatIsTooLongIsKeptAndRefusedOnlyAsAValue() {
        given(":a :p 1" + "0".repeat(3_000_000));
        assertThat(answer("SELECT (STRLEN(STR(?o)) AS ?n) { :a :p ?o }")).isEqualTo("n=3000001");
        assertThatThrownBy(() -> answer("ASK { :a :p ?o FILTER(?o > 1) }"))
                .hasMessageContaining("3,000,001 characters");
    }
}
