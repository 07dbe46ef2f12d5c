/** Reading CSV and TSV as spreadsheets save them. Start at {@link dev.thence.io.csv.CsvTable}. */
@NullMarked
package dev.thence.io.csv;

import org.jspecify.annotations.NullMarked;
