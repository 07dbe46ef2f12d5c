/** @fileoverview The rules of RDFS and OWL 2 RL, and the terms that they speak of, in plain words. */

import {brief} from './terms.js';

/** Each sentence follows the names of the rules that it explains. */
const TABLE = `
rdfD1: A typed literal stands for a value of its datatype.
rdfD2: Whatever links two things is a property.
rdfs1 dt-type1: Each recognised datatype is a datatype.
rdfs2 prp-dom: Whatever has a property is in that property's domain.
rdfs3 prp-rng: Each value of a property is in that property's range.
rdfs4a rdfs4b: Whatever is spoken of is a resource.
rdfs5 scm-spo: A sub-property of a sub-property is a sub-property too.
rdfs6: Each property is a sub-property of itself.
rdfs7 prp-spo1: What holds by a property holds by each property above it.
rdfs8: Each class is a kind of resource.
rdfs9 cax-sco: A member of a class is a member of each class above it.
rdfs10: Each class is a subclass of itself.
rdfs11 scm-sco: A subclass of a subclass is a subclass too.
rdfs12: Being at a numbered place in a container is a way of being its member.
rdfs13: Each datatype is a kind of literal.
rdfs14: Each triple term stands for a proposition.
eq-ref: Each thing is the same as itself.
eq-sym: If one thing is the same as another, the other is the same as it.
eq-trans: Two things that are the same as a third are the same.
eq-rep eq-rep-s: What is said of a thing under one name holds under its other names.
eq-rep-p: What holds by a property under one name holds under its other names.
eq-rep-o: What points to a thing under one name points to it under its other names.
eq-diff1: Two things cannot be both the same and different.
eq-diff2 eq-diff3: Things that are listed as all different cannot be the same.
prp-ap: OWL's own annotation properties are annotation properties.
prp-fp: The property allows one value, so two values are names of the same thing.
prp-ifp: Only one thing can have this value, so two that have it are the same.
prp-irp: The property cannot lead from a thing to itself.
prp-symp: The property holds both ways.
prp-asyp: The property cannot hold both ways.
prp-trp: The property is transitive, so two steps of it make one.
prp-spo2: Following the chain of properties in turn implies the property that the chain defines.
prp-eqp1 prp-eqp2: What holds by a property holds by an equivalent one.
prp-pdw prp-adp: Properties that are disjoint cannot link the same two things.
prp-inv1 prp-inv2: What holds by a property holds the other way round by its inverse.
prp-key: Members of a class that agree on all its keys are the same.
prp-npa1 prp-npa2: What has been denied cannot hold.
cls-thing: Thing is a class.
cls-nothing1: Nothing is a class.
cls-nothing2: Nothing has no members.
cls-int1: What is in each of the classes is in their intersection.
cls-int2: What is in an intersection is in each of its classes.
cls-uni: What is in one of the classes is in their union.
cls-com: Nothing is both in a class and in its complement.
cls-svf1: It has a value of the required class, and so it meets the restriction.
cls-svf2: It has some value of the property, and so it meets the restriction.
cls-avf: The restriction allows only values of one class, so this value is of that class.
cls-hv1: Whatever meets the restriction has the value that it names.
cls-hv2: It has the value that the restriction names, and so it meets the restriction.
cls-maxc1 cls-maxqc1 cls-maxqc2: The restriction allows no such value.
cls-maxc2 cls-maxqc3 cls-maxqc4: The restriction allows one such value at most, so these two are the same.
cls-oo: The class is defined by a list of its members, and this is one of them.
cax-eqc1 cax-eqc2: A member of a class is a member of an equivalent one.
cax-dw cax-adc: Classes that are disjoint have no member in common.
dt-type2: A literal belongs to each datatype that has its value.
dt-eq: Literals with the same value are the same.
dt-diff: Literals with different values are different.
dt-not-type: A literal cannot belong to a datatype that lacks its value.
scm-cls: Each class is equivalent to itself, and lies between Nothing and Thing.
scm-eqc1: Equivalent classes are subclasses of each other.
scm-eqc2: Classes that are subclasses of each other are equivalent.
scm-op scm-dp: Each property is equivalent to itself, and a sub-property of itself.
scm-eqp1: Equivalent properties are sub-properties of each other.
scm-eqp2: Properties that are sub-properties of each other are equivalent.
scm-dom1: A class above a property's domain is a domain of it too.
scm-dom2: A property has the domain of each property above it.
scm-rng1: A class above a property's range is a range of it too.
scm-rng2: A property has the range of each property above it.
scm-hv: To have a value by a property is to have it by each property above that.
scm-svf1: To have a value of a class is to have one of each class above that.
scm-svf2: To have such a value by a property is to have it by each property above that.
scm-avf1: To have only values of a class is to have only values of each class above that.
scm-avf2: What limits all values of a property limits those of each property below it.
scm-int: An intersection is a subclass of each of its classes.
scm-uni: Each class of a union is a subclass of that union.
absent: Nothing matches this, as the rule demands.
axiom: This is part of RDF or RDFS itself.`;

const SENTENCES = new Map(TABLE.trim().split('\n').flatMap((line) => {
  const [names, sentence] = line.split(': ');
  return names.split(' ').map((name) => [name, sentence]);
}));

const VERBS = new Map(Object.entries({
  'rdf:type': 'is a',
  'rdfs:subClassOf': 'is a kind of',
  'rdfs:subPropertyOf': 'is a sub-property of',
  'rdfs:domain': 'has the domain',
  'rdfs:range': 'has the range',
  'owl:sameAs': 'is the same as',
  'owl:differentFrom': 'is different from',
  'owl:equivalentClass': 'is equivalent to',
  'owl:equivalentProperty': 'is equivalent to',
  'owl:disjointWith': 'has no member in common with',
  'owl:inverseOf': 'is the inverse of',
  'owl:propertyChainAxiom': 'follows from the chain',
  'owl:intersectionOf': 'is what is in all of',
  'owl:unionOf': 'is what is in any of',
  'owl:oneOf': 'has just the members',
  'owl:hasKey': 'has the key',
}));

/**
 * @param {string} rule
 * @return {string}
 */
export function sentence(rule) {
  return SENTENCES.get(rule) || 'One of the store\'s own rules concludes this.';
}

/**
 * @param {string} property
 * @return {(string|undefined)} What one of the standards' properties says, between its subject and its object.
 */
export function verb(property) {
  return VERBS.get(brief(property));
}
