"""What a field holds: a length, a time, or the id of an item. Any other field is a plain value.

A field's type says so in its `Annotated` metadata. The functions here find all values of one kind,
so code that checks, rescales or removes them names no field, and can't forget a new one.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from typing import Annotated, Any, Literal, NamedTuple, cast, get_args, get_origin

from pydantic import BaseModel

from app.faults import Location

Document = dict[str, Any]
"""A model's fields as JSON values."""

DROP: Any = object()
"""A change returns this to take a value out. An item goes with a value that it requires."""


@dataclass(frozen=True)
class LengthOfTime:
    """A number of periods, which changes with the unit."""

    is_whole: bool = True


@dataclass(frozen=True)
class Moment:
    """A date, or the number of a period."""

    steers: bool = True
    """False if it is only kept and compared, so that no calendar has to reach it."""


ENDS = {"deadline", "actual_finish", "planned_finish", "to", "completion", "baseline_end"}
"""The fields in which a moment is the end of a period or of a day, and not its beginning."""


@dataclass(frozen=True)
class Reference:
    """The id of an item in one of the project's lists. An item's own id is one too."""

    to: str
    """The list's field, such as `activities`."""
    on_removal: Literal["drop", "parent", "keep"] = "drop"
    """What becomes of it if the item is removed. With `keep`, the caller has to replace it."""
    has_own_check: bool = False
    """Whether an unknown id is left to a check that is written for this field."""


Kind = LengthOfTime | Moment | Reference


class _Field(NamedTuple):
    attribute: str
    key: str
    is_required: bool


class _Inside(Enum):
    ENTRIES = auto()
    KEYS = auto()
    VALUES = auto()


@dataclass(frozen=True)
class _Either:
    """A union of a single value and a model, such as a delay or its range."""

    single: Kind
    model: "_Steps"

    def fitting(self, value: Any) -> "Kind | _Steps":
        return self.model if isinstance(value, dict | BaseModel) else self.single


_Steps = dict[_Field | _Inside, "_Tree"]
_Tree = Kind | _Either | _Steps
"""The steps from a type to all of its values that have certain kinds."""


def values_of(
    items: Sequence[BaseModel], model: type[BaseModel], kind: type
) -> Iterator[tuple[Any, list[Any]]]:
    """For each field of this kind, its marker and its values. It is far quicker than `located`."""
    return _values(list(items), _tree(model, (kind,)))


def times_in(
    items: Sequence[BaseModel], model: type[BaseModel], *, steering: bool = True
) -> set[Any]:
    """The dates and period numbers in these items that steer a schedule, or those that don't."""
    found = values_of(items, model, Moment)
    return {time for kind, times in found if kind.steers == steering for time in times}


def located(item: BaseModel, kind: type) -> Iterator[tuple[Location, Any, Any]]:
    """Each value of this kind, after its place in the JSON and its field's marker."""
    return _located(item, _tree(type(item), (kind,)), ())


def edit(
    document: Document | BaseModel,
    model: type[BaseModel],
    kinds: tuple[type, ...],
    change: Callable[[Any, Any], Any],
) -> None:
    """Replace each value of these kinds with `change(marker, value)`, in place.

    The document must fit the model, but may lack any of its fields. It may also be an instance of
    the model, as long as no value is dropped.
    """
    _edited(document, _tree(model, kinds), change)


def add_prefix(
    document: Document, model: type[BaseModel], lists: Collection[str], prefix: str
) -> None:
    """Put a prefix before the ids of the items in these lists, and the references to them."""

    def prefixed(reference: Reference, name: str | int) -> str | int:
        return f"{prefix}{name}" if reference.to in lists else name

    edit(document, model, (Reference,), prefixed)


def rename(
    document: Document, model: type[BaseModel], ids: Mapping[str, Mapping[str, str | None]]
) -> None:
    """Give items new ids, by list and old id, and change the references to them. None drops one."""

    def renamed(reference: Reference, name: str | int) -> Any:
        new = ids.get(reference.to, {}).get(str(name), name)
        return DROP if new is None else new

    if any(ids.values()):
        edit(document, model, (Reference,), renamed)


@cache
def _tree(annotation: Any, kinds: tuple[type, ...]) -> _Tree:
    origin, arguments = get_origin(annotation), get_args(annotation)
    steps: dict[_Field | _Inside, Any]
    if origin is list:
        steps = {_Inside.ENTRIES: arguments[0]}
    elif origin is dict:
        steps = {_Inside.KEYS: arguments[0], _Inside.VALUES: arguments[1]}
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        steps = {
            _Field(name, field.alias or name, field.is_required()): field.rebuild_annotation()
            for name, field in annotation.model_fields.items()
        }
    elif origin is Annotated:
        markers = [each for each in arguments[1:] if isinstance(each, kinds)]
        return cast(Kind, markers[-1]) if markers else _tree(arguments[0], kinds)
    else:  # a union, or a plain value
        trees = [tree for each in arguments if (tree := _tree(each, kinds))]
        single = next((each for each in trees if isinstance(each, Kind)), None)
        model = next((each for each in trees if isinstance(each, dict)), None)
        return _Either(single, model) if single and model else next(iter(trees), {})
    return {step: tree for step, inner in steps.items() if (tree := _tree(inner, kinds))}


def _values(holders: list[Any], tree: _Tree) -> Iterator[tuple[Kind, list[Any]]]:
    if isinstance(tree, _Either):
        for side in (tree.single, tree.model):
            yield from _values([each for each in holders if tree.fitting(each) is side], side)
        return
    if not isinstance(tree, dict):
        yield tree, holders
        return
    for step, inner in tree.items():
        if isinstance(step, _Field):
            name = step.attribute
            found = [value for each in holders if (value := getattr(each, name)) is not None]
        else:
            containers = map(dict.values, holders) if step is _Inside.VALUES else holders
            found = [value for each in containers for value in each]
        yield from _values(found, inner)


def _located(value: Any, tree: _Tree, at: Location) -> Iterator[tuple[Location, Kind, Any]]:
    if value is None:
        return
    tree = tree.fitting(value) if isinstance(tree, _Either) else tree
    if not isinstance(tree, dict):
        yield at, tree, value
        return
    for step, inner in tree.items():
        if isinstance(step, _Field):
            yield from _located(getattr(value, step.attribute), inner, (*at, step.key))
            continue
        for key, each in enumerate(value) if step is _Inside.ENTRIES else value.items():
            yield from _located(key if step is _Inside.KEYS else each, inner, (*at, key))


def _edited(value: Any, tree: _Tree, change: Callable[[Any, Any], Any]) -> Any:
    if value is None:
        return None
    tree = tree.fitting(value) if isinstance(tree, _Either) else tree
    if not isinstance(tree, dict):
        return change(tree, value)
    for step, inner in tree.items():
        if step is _Inside.ENTRIES:
            value = [new for each in value if (new := _edited(each, inner, change)) is not DROP]
        elif step is _Inside.KEYS:
            pairs = ((_edited(key, inner, change), each) for key, each in value.items())
            value = {key: each for key, each in pairs if key is not DROP}
        elif step is _Inside.VALUES:
            pairs = ((key, _edited(each, inner, change)) for key, each in value.items())
            value = {key: each for key, each in pairs if each is not DROP}
        elif not _edit_field(value, step, inner, change):
            return DROP
    return value


def _edit_field(item: Any, field: _Field, tree: _Tree, change: Callable[[Any, Any], Any]) -> bool:
    """Return False if the item has to go, because a value that it requires is dropped."""
    # In a model, `setattr` would count the field as one that the caller gave.
    is_model = not isinstance(item, dict)
    values, key = (item.__dict__, field.attribute) if is_model else (item, field.key)
    if key not in values:
        return True
    if (new := _edited(values[key], tree, change)) is not DROP:
        values[key] = new
    elif field.is_required:
        return False
    else:
        del values[key]
    return True
