% The OWL 2 RL/RDF rules that conclude triples, less those of datatypes, whose conclusions Thence does not store either.
% t(S,P,O) is a triple. A term of RDF, RDFS or OWL is its local name in quotes, and any other is a number.
% Literals are numbered from 100,000,000, as clingo reads negative numbers slowly. one(L) says that a literal is the number 1.
#defined one/1.
cell(L,L) :- t(_,("intersectionOf";"unionOf";"oneOf";"propertyChainAxiom";"hasKey"),L).
cell(L,R) :- cell(L,C), t(C,"rest",R).
member(L,M) :- cell(L,C), t(C,"first",M).

% That a name equals itself leads to nothing more, so the other rules of equality are spared it.
name(X) :- t(X,_,_).
name(X) :- t(_,X,_).
name(X) :- t(_,_,X).
t(X,"sameAs",X) :- name(X), X < 100000000.
t(X,"sameAs",X) :- name(X), X >= "".
same(X,Y) :- t(X,"sameAs",Y), X != Y.
t(Y,"sameAs",X) :- same(X,Y).
t(T,P,O) :- same(S,T), t(S,P,O).
t(S,Q,O) :- same(P,Q), t(S,P,O).
t(S,P,T) :- same(O,T), t(S,P,O).

t(("label";"comment";"seeAlso";"isDefinedBy";"deprecated";"versionInfo"),"type","AnnotationProperty").
t(("priorVersion";"backwardCompatibleWith";"incompatibleWith"),"type","AnnotationProperty").
t(X,"type",C) :- t(P,"domain",C), t(X,P,Y).
t(Y,"type",C) :- t(P,"range",C), t(X,P,Y).
t(A,"sameAs",B) :- t(P,"type","FunctionalProperty"), t(X,P,A), t(X,P,B).
t(A,"sameAs",B) :- t(P,"type","InverseFunctionalProperty"), t(A,P,Y), t(B,P,Y).
t(Y,P,X) :- t(P,"type","SymmetricProperty"), t(X,P,Y).
t(X,P,Z) :- t(P,"type","TransitiveProperty"), t(X,P,Y), t(Y,P,Z).
t(X,Q,Y) :- t(P,"subPropertyOf",Q), t(X,P,Y).
t(Y,Q,X) :- t(P,"inverseOf",Q), t(X,P,Y).
t(Y,P,X) :- t(P,"inverseOf",Q), t(X,Q,Y).
linked(C,X,Y) :- t(_,"propertyChainAxiom",L), cell(L,C), t(C,"rest","nil"), t(C,"first",P), t(X,P,Y).
linked(C,X,Z) :- linked(R,Y,Z), t(C,"rest",R), t(C,"first",P), t(X,P,Y).
t(X,P,Y) :- t(P,"propertyChainAxiom",L), linked(L,X,Y).
keyed(C,K) :- t(C,"hasKey",L), cell(L,K).
agree(C,K,X,Y) :- keyed(C,K), t(K,"rest","nil"), t(K,"first",P), t(X,P,Z), t(Y,P,Z), t(X,"type",C), t(Y,"type",C).
agree(C,K,X,Y) :- agree(C,R,X,Y), keyed(C,K), t(K,"rest",R), t(K,"first",P), t(X,P,Z), t(Y,P,Z).
t(X,"sameAs",Y) :- t(C,"hasKey",L), agree(C,L,X,Y).

t(("Thing";"Nothing"),"type","Class").
inAll(C,X) :- t(_,"intersectionOf",L), cell(L,C), t(C,"rest","nil"), t(C,"first",M), t(X,"type",M).
inAll(C,X) :- inAll(R,X), t(C,"rest",R), t(C,"first",M), t(X,"type",M).
t(X,"type",C) :- t(C,"intersectionOf",L), inAll(L,X).
t(U,"type",X) :- t(X,"someValuesFrom",Y), t(X,"onProperty",P), t(U,P,V), t(V,"type",Y).
t(U,"type",X) :- t(X,"someValuesFrom","Thing"), t(X,"onProperty",P), t(U,P,V).
t(V,"type",Y) :- t(X,"allValuesFrom",Y), t(X,"onProperty",P), t(U,"type",X), t(U,P,V).
t(U,P,Y) :- t(X,"hasValue",Y), t(X,"onProperty",P), t(U,"type",X).
t(U,"type",X) :- t(X,"hasValue",Y), t(X,"onProperty",P), t(U,P,Y).
single(X,P,"Thing") :- t(X,"maxCardinality",N), one(N), t(X,"onProperty",P).
single(X,P,C) :- t(X,"maxQualifiedCardinality",N), one(N), t(X,"onProperty",P), t(X,"onClass",C).
value(X,U,V) :- single(X,P,"Thing"), t(U,"type",X), t(U,P,V).
value(X,U,V) :- single(X,P,C), t(U,"type",X), t(U,P,V), t(V,"type",C).
t(V,"sameAs",W) :- value(X,U,V), value(X,U,W).
t(M,"type",C) :- t(C,"oneOf",L), member(L,M).
t(X,"type",D) :- t(C,"subClassOf",D), t(X,"type",C).

t(C,"subClassOf",(C;"Thing")) :- t(C,"type","Class").
t("Nothing","subClassOf",C) :- t(C,"type","Class").
t(P,"subPropertyOf",P) :- t(P,"type",("ObjectProperty";"DatatypeProperty")).
t(C,"subClassOf",E) :- t(C,"subClassOf",D), t(D,"subClassOf",E).
t(P,"subPropertyOf",R) :- t(P,"subPropertyOf",Q), t(Q,"subPropertyOf",R).
t((C;D),"subClassOf",(C;D)) :- t(C,"equivalentClass",D).
t((P;Q),"subPropertyOf",(P;Q)) :- t(P,"equivalentProperty",Q).
t(C,"equivalentClass",D) :- t(C,"subClassOf",D), t(D,"subClassOf",C).
t(P,"equivalentProperty",Q) :- t(P,"subPropertyOf",Q), t(Q,"subPropertyOf",P).
t(P,K,D) :- K = ("domain";"range"), t(P,K,C), t(C,"subClassOf",D).
t(P,K,C) :- K = ("domain";"range"), t(Q,K,C), t(P,"subPropertyOf",Q).
t(C,"subClassOf",D) :- K = ("someValuesFrom";"allValuesFrom"), t(C,K,Y), t(C,"onProperty",P), t(D,"onProperty",P), t(D,K,Z), t(Y,"subClassOf",Z).
t(C,"subClassOf",D) :- K = ("someValuesFrom";"hasValue"), t(C,K,Y), t(C,"onProperty",P), t(D,K,Y), t(D,"onProperty",Q), t(P,"subPropertyOf",Q).
t(D,"subClassOf",C) :- t(C,"allValuesFrom",Y), t(C,"onProperty",P), t(D,"allValuesFrom",Y), t(D,"onProperty",Q), t(P,"subPropertyOf",Q).
t(C,"subClassOf",M) :- t(C,"intersectionOf",L), member(L,M).
t(M,"subClassOf",C) :- t(C,"unionOf",L), member(L,M).

#show.
