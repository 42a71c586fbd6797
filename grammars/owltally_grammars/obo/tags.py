"""The tags of OBO, by what they mean in OWL."""

from __future__ import annotations

from owltally_reasoner import owl

HEADER, TERM, TYPEDEF, INSTANCE = "header", "[Term]", "[Typedef]", "[Instance]"
STANZAS = (TERM, TYPEDEF, INSTANCE)

TRAITS = {
    "is_transitive": owl.Trait.TRANSITIVE,
    "is_reflexive": owl.Trait.REFLEXIVE,
    "is_symmetric": owl.Trait.SYMMETRIC,
    "is_asymmetric": owl.Trait.ASYMMETRIC,
    "is_functional": owl.Trait.FUNCTIONAL,
    "is_inverse_functional": owl.Trait.INVERSE_FUNCTIONAL,
}

_CLASS, _RELATION = "the id of a term", "the id of a relation"
_EITHER = f"{_CLASS}, perhaps after that of a relation"
BOOLEAN = "true or false"
_OF_ANY_STANZA = {
    "id": "one id, without spaces",
    "alt_id": "one id",
    "replaced_by": "one id",
    "is_obsolete": BOOLEAN,
}
# The tags that the grammar has, each with what it takes, in words for a message.
PARSED = {
    HEADER: {
        "ontology": "one name, without spaces",
        "idspace": "a prefix, then an IRI",
        "logical-definition-view-relation": _RELATION,
    },
    TERM: _OF_ANY_STANZA
    | dict.fromkeys(("is_a", "equivalent_to", "disjoint_from"), _CLASS)
    | dict.fromkeys(("intersection_of", "union_of"), _EITHER)
    | {"relationship": f"{_RELATION}, then {_CLASS}"},
    TYPEDEF: _OF_ANY_STANZA
    | dict.fromkeys(("is_a", "inverse_of", "equivalent_to", "disjoint_from"), _RELATION)
    | dict.fromkeys(("transitive_over", "intersection_of", "union_of"), _RELATION)
    | dict.fromkeys(("holds_over_chain", "equivalent_to_chain"), "the ids of two relations")
    | dict.fromkeys((*TRAITS, "is_metadata_tag", "is_class_level"), BOOLEAN)
    | {"domain": _CLASS, "range": _CLASS, "relationship": "the ids of two relations"},
    INSTANCE: _OF_ANY_STANZA
    | {"instance_of": _CLASS, "relationship": f"{_RELATION}, then that of an instance"},
}

# These become annotations, even those that sound like logic, such as `is_anti_symmetric`.
_ANNOTATING = (
    "name def synonym xref namespace comment subset property_value created_by creation_date "
    "consider is_anonymous builtin is_cyclic is_anti_symmetric disjoint_over expand_assertion_to "
    "expand_expression_to exact_synonym narrow_synonym broad_synonym related_synonym xref_analog "
    "xref_unknown use_term format-version data-version date saved-by auto-generated-by subsetdef "
    "synonymtypedef default-namespace namespace-id-rule remark"
)
ANNOTATING = _ANNOTATING.split()

COUNTS = ("cardinality", "minCardinality", "maxCardinality")
CONDITION = ("gci_relation", "gci_filler")
LOGICAL_QUALIFIERS = (*COUNTS, *CONDITION, "all_some", "all_only")
