package dev.thence.differential;

import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Random choices, for the generators. */
class Draws {
    final Random random;

    Draws(Random random) {
        this.random = random;
    }

    String pick(String... options) {
        return options[random.nextInt(options.length)];
    }

    boolean oneIn(int chances) {
        return random.nextInt(chances) == 0;
    }

    String sometimes(int chances, Supplier<String> text) {
        return oneIn(chances) ? text.get() : "";
    }

    String some(int most, String separator, Supplier<String> item) {
        return Stream.generate(item).limit(1 + random.nextInt(most)).collect(Collectors.joining(separator));
    }
}
