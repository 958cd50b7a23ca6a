"""The certificate of the kind ``branching``: its JSON, and how it is laid on an instance."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from fairgraph.certificates.prices import Prices
from fairgraph.certificates.pruning_format import Pruning, read_names
from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.limits import LimitReached
from fairgraph.model import Instance, Property
from fairgraph.model.documents import read_object
from fairgraph.model.numbers import listed, shown, whole

MAX_NODES = 50_000
MAX_SETS = 1_000


@dataclass(frozen=True)
class Split:
    """The top `k` holds `at_most` items with a property in one child, and more in the other."""

    property: str
    k: int
    at_most: int

    def to_dict(self) -> dict[str, Any]:
        """Its entry in ``nodes``."""
        return {"split": asdict(self)}


@dataclass(frozen=True)
class Leaf:
    """A certificate of another kind, as JSON. It bounds the value, unless the leaf `is_empty`."""

    certificate: Mapping[str, Any] = field(repr=False)
    is_empty: bool = False

    def to_dict(self) -> dict[str, Any]:
        """Its entry in ``nodes``."""
        return {"empty" if self.is_empty else "bound": self.certificate}

    def read(self) -> Prices | Pruning:
        """The certificate. Leaves are read one at a time, since a tree can have thousands."""
        if read_object(self.certificate).get("kind") == "pruning":
            return Pruning.from_dict(self.certificate)
        return Prices.from_dict(self.certificate)


@dataclass(frozen=True)
class Branching:
    """A tree of splits on the counts of prefixes, with a certificate at each leaf.

    Attributes
    ----------
    nodes
        The root first. A split is followed by its first child's whole subtree, then its second's.
    sets
        Further properties, with no bounds of their own, that splits may name. Each is given by the
        instance's properties that its items have, and those that they lack.

    Examples
    --------
    >>> leaf = Leaf(Prices(1, [9], {}, {}).to_dict())
    >>> Branching([Split("f", 1, 0), leaf, leaf]).to_dict()["nodes"][0]
    {'split': {'property': 'f', 'k': 1, 'at_most': 0}}
    """

    nodes: Sequence[Split | Leaf]
    sets: Mapping[str, tuple[Sequence[str], Sequence[str]]] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        """The ``certificate`` member of a solution."""
        sets = {
            name: {"with": list(held), "without": list(lacked)}
            for name, (held, lacked) in self.sets.items()
        }
        return {"kind": "branching", "sets": sets, "nodes": [node.to_dict() for node in self.nodes]}

    @classmethod
    def from_dict(cls, document: object) -> "Branching":
        """Read what `to_dict` writes. Raises `LimitReached` if it has too many nodes or sets."""
        fields = read_object(document, required=("kind", "nodes"), optional=("sets",))
        if fields["kind"] != "branching":
            raise InputError(f"kind: expected 'branching', found {shown(fields['kind'])}")
        with naming("nodes"):
            entries = listed(fields["nodes"])
        if len(entries) > MAX_NODES:
            raise LimitReached(f"the tree has more than {MAX_NODES:,} nodes")
        nodes = []
        for index, entry in enumerate(entries):
            with naming(f"node {index}"):
                nodes.append(_read_node(entry))
        with naming("sets"):
            sets = {name: _read_set(e) for name, e in read_object(fields.get("sets", {})).items()}
        if len(sets) > MAX_SETS:
            raise LimitReached(f"the tree names more than {MAX_SETS:,} sets")
        return cls(nodes, sets)

    def with_its_sets(self, instance: Instance) -> Instance:
        """The same problem, with a property for each of the `sets`."""
        members = {group.name: group.items for group in instance.properties}
        added = []
        for name, (held, lacked) in self.sets.items():
            if absent := {*held, *lacked} - members.keys():
                raise InputError(f"the instance has no property {shown(min(absent))}")
            items = np.arange(instance.items)
            for other in set(held):
                items = np.intersect1d(items, members[other], assume_unique=True)
            for other in set(lacked):
                items = np.setdiff1d(items, members[other], assume_unique=True)
            added.append(Property(name, items))
        # This refuses a set that takes the name of a property.
        return Instance(instance.weights, [*instance.properties, *added])


def _read_node(entry: object) -> Split | Leaf:
    members = read_object(entry, optional=("split", "bound", "empty"))
    if len(members) != 1:
        raise InputError("must have just one of 'split', 'bound' and 'empty'")
    [(role, content)] = members.items()
    if role != "split":
        return Leaf(content, is_empty=role == "empty")
    split = read_object(content, required=("property", "k", "at_most"), optional=())
    if not isinstance(split["property"], str):
        raise InputError(f"a property's name must be text, not {shown(split['property'])}")
    return Split(split["property"], whole(split["k"], least=1), whole(split["at_most"]))


def _read_set(entry: object) -> tuple[list[str], list[str]]:
    members = read_object(entry, required=("with", "without"), optional=())
    return read_names(members["with"]), read_names(members["without"])
