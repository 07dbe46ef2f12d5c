package dev.thence.spark.query;

import dev.thence.spark.relation.Computing;
import dev.thence.spark.relation.Joins;
import dev.thence.spark.relation.QueryTerms;
import dev.thence.sparql.algebra.Variables;

/** What the parts of one query's evaluation share. */
record Operators(Variables variables, QueryTerms terms, Graphs graphs, Joins joins, Computing computing) {}
