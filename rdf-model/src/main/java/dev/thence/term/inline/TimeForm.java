package dev.thence.term.inline;

import com.google.common.math.LongMath;
import dev.thence.term.xsd.XsdDateTime;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.jspecify.annotations.Nullable;

/**
 * Dates, or dateTimes with a given count of digits after the point, in a given zone or in none. A date's payload is its
 * days from the start of 1970. A dateTime's is its instant, counted from the start of 1970 in UTC.
 */
public final class TimeForm extends ValueForm {
    public static final int DAY_SECONDS = 86_400;

    /** The minutes by which the local time is ahead of UTC, or null if it has no zone. */
    public final @Nullable Integer zone;

    private final String zoneText;
    private final long zoneSeconds;
    private final long unitsPerSecond;

    TimeForm(CoreDatatype.XSD datatype, int fractionDigits, String zoneText, long first, int bits) {
        super(datatype == CoreDatatype.XSD.DATE ? Kind.DATE : Kind.DATE_TIME, datatype, fractionDigits, first, bits);
        this.zoneText = zoneText;
        this.zoneSeconds = zoneText.isEmpty() ? 0 : ZoneOffset.of(zoneText).getTotalSeconds();
        this.zone = zoneText.isEmpty() ? null : (int) (zoneSeconds / 60);
        this.unitsPerSecond = LongMath.pow(10, fractionDigits);
    }

    /** The id of a time on the local clock, or {@link Ids#NONE} if the form has no room for it. */
    long id(long day, int secondOfDay, int fraction) {
        return id(
                kind == Kind.DATE ? day : (day * DAY_SECONDS + secondOfDay - zoneSeconds) * unitsPerSecond + fraction);
    }

    /** The instant of one of its ids, in the units of its {@link #scale}. */
    public long instant(long id) {
        return kind == Kind.DATE ? (id - zero) * DAY_SECONDS - zoneSeconds : id - zero;
    }

    /** The whole seconds from the start of 1970 on the local clock. */
    public long localSeconds(long id) {
        return (scale == 0 ? instant(id) : Math.floorDiv(id - zero, unitsPerSecond)) + zoneSeconds;
    }

    @Override
    public String label(long id) {
        long local = localSeconds(id);
        LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(local, DAY_SECONDS));
        StringBuilder text = new StringBuilder(32);
        digits(text, date.getYear(), 1000).append('-');
        digits(text, date.getMonthValue(), 10).append('-');
        digits(text, date.getDayOfMonth(), 10);
        if (kind == Kind.DATE_TIME) {
            int second = Math.floorMod(local, DAY_SECONDS);
            digits(text.append('T'), second / 3600, 10);
            digits(text.append(':'), second / 60 % 60, 10);
            digits(text.append(':'), second % 60, 10);
        }
        if (scale > 0) {
            digits(text.append('.'), (int) Math.floorMod(id - zero, unitsPerSecond), (int) unitsPerSecond / 10);
        }
        return text.append(zoneText).toString();
    }

    /** Appends a number with leading zeros. Its first digit counts in the given unit. */
    private static StringBuilder digits(StringBuilder text, int number, int unit) {
        for (int place = unit; place > 1 && number < place; place /= 10) {
            text.append('0');
        }
        return text.append(number);
    }

    @Override
    public Object key(long id) {
        return new XsdDateTime(BigDecimal.valueOf(instant(id), scale), zone);
    }

    @Override
    public double toDouble(long id) {
        return ScaledNumbers.toDouble(instant(id), scale);
    }

    @Override
    public long near(double seconds) {
        return kind == Kind.DATE ? clamped(seconds / DAY_SECONDS) : super.near(seconds);
    }
}
