"""A project whose module `canoes` clashes with its sibling `boats`, which it does not import."""


def ontology(name, body="", imports=()):
    lines = "".join(f"Import: <http://e.org/{each}>\n" for each in imports)
    return f"Prefix: : <http://e.org/x#>\nOntology: <http://e.org/{name}>\n{lines}{body}"


FLEET = {
    "owltally.toml": 'roots = ["src/fleet.omn"]\n',
    "src/fleet.omn": ontology("fleet", "", ["boats", "canoes"]),
    "src/boats.omn": ontology("boats", "Class: Small\n    SubClassOf: seat max 2\n", ["upper"]),
    "src/canoes.omn": ontology(
        "canoes",
        "ObjectProperty: seat\nClass: Small\nClass: Canoe\n    SubClassOf: seat min 3, Small\n",
    ),
    "src/imports/upper.omn": ontology("upper", "ObjectProperty: seat\n"),
}
