"""Where an OpenAPI document breaks a client that was generated from an older one.

What a caller sends may be widened, and what it gets may gain fields. Either may gain enum values.
A reply may also be described more closely: it may lose null or a default, or get a type where it
had none.
"""

import math

_FLOORS = ("minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties")
_CEILINGS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties")


class Contract:
    def __init__(self, old, new):
        self._old, self._new = old, new
        self._old_schemas = old["components"]["schemas"]
        self._new_schemas = new["components"]["schemas"]

    def broken_operations(self):
        for path, operations in self._old["paths"].items():
            for method, old in operations.items():
                new = self._new["paths"].get(path, {}).get(method)
                breaks = self._operation(old, new) if new else ["is gone"]
                yield from (f"{method.upper()} {path}: {each}" for each in breaks)

    def broken_schemas(self):
        bodies = [
            each.get("requestBody")
            for path in self._old["paths"].values()
            for each in path.values()
        ]
        sent = set(self._names_in(bodies))
        for name, old in self._old_schemas.items():
            new = self._new_schemas.get(name)
            breaks = self._schema(old, new, is_sent=name in sent) if new else ["is gone"]
            yield from (f"{name}: {each}" for each in breaks)

    def _names_in(self, value):
        if isinstance(value, dict) and "$ref" in value:
            yield _name(value)
            yield from self._names_in(self._old_schemas[_name(value)])
        elif isinstance(value, dict | list):
            for each in value.values() if isinstance(value, dict) else value:
                yield from self._names_in(each)

    def _operation(self, old, new):
        # Generated clients name their modules and functions after the first two.
        for key in ("operationId", "tags", "security"):
            if old.get(key) != new.get(key):
                yield f"{key} was {old.get(key)} and is {new.get(key)}"

        was, now = _inputs(old), _inputs(new)
        for name, given in now.items():
            if given.get("required") and not was.get(name, {}).get("required"):
                yield f"{name} is newly required"
        yield from self._parts(was, now, is_sent=True)
        yield from self._parts(_outputs(old), _outputs(new), is_sent=False)

    def _parts(self, was, now, is_sent):
        for name, old in was.items():
            if name not in now:
                yield f"{name} is gone"
            else:
                breaks = self._schema(old.get("schema", {}), now[name].get("schema", {}), is_sent)
                yield from (f"{name} {each}" for each in breaks)

    def _schema(self, old, new, is_sent):
        if _default(old) != _default(new) and (is_sent or _default(new) is not None):
            yield f"had the default {_default(old)!r} and has {_default(new)!r}"
        if not is_sent and self._only_gains_a_type(old, new):
            return
        was, now = self._choices(old), self._choices(new)
        for choice in was:
            if not is_sent and _kind(choice) == "null":
                continue
            attempts = [list(self._choice(choice, each, is_sent)) for each in now]
            alike = [a for a, each in zip(attempts, now, strict=True) if _is_alike(choice, each)]
            if all(attempts):
                yield from min(alike or attempts, key=len)
        if not is_sent and (added := set(map(_kind, now)) - set(map(_kind, was))):
            yield f"may now be {sorted(added)}"

    def _only_gains_a_type(self, old, new):
        if old.get("additionalProperties") is True and "properties" not in old and "$ref" in new:
            return _kind(self._new_schemas[_name(new)]) == "object"
        return not old

    def _choices(self, schema):
        """A name that the old document lacks stands for what it names."""
        if "$ref" in schema and _name(schema) not in self._old_schemas:
            return self._choices(self._new_schemas[_name(schema)])
        if options := schema.get("anyOf") or schema.get("oneOf"):
            return [choice for option in options for choice in self._choices(option)]
        return [schema]

    def _choice(self, old, new, is_sent):
        is_wider = _kind(new) == "anything" or (_kind(old), _kind(new)) == ("integer", "number")
        if not (_is_alike(old, new) or (is_sent and is_wider)):
            yield f"can no longer be {_kind(old)}"
            return
        if "enum" in new and (lost := set(old.get("enum", ["any other"])) - set(new["enum"])):
            yield f"has lost the values {sorted(lost)}"
        yield from _narrowed(old, new) if is_sent else _loosened(old, new)

        fields = [
            {name: {"schema": schema} for name, schema in _children(each).items()}
            for each in (old, new)
        ]
        yield from self._parts(*fields, is_sent)


def _narrowed(old, new):
    for key in _FLOORS:
        if new.get(key, -math.inf) > old.get(key, -math.inf):
            yield f"has a higher {key}"
    for key in _CEILINGS:
        if new.get(key, math.inf) < old.get(key, math.inf):
            yield f"has a lower {key}"
    for key in ("pattern", "format"):
        if key in new and new[key] != old.get(key):
            yield f"has another {key}"
    for name in set(new.get("required", [])) - set(old.get("required", [])):
        yield f"{name} is newly required"


def _loosened(old, new):
    if "enum" in old and "enum" not in new:
        yield "is no longer an enum"
    if "format" in old and new.get("format") != old["format"]:
        yield "has another format"
    for name in set(old.get("required", [])) - set(new.get("required", [])):
        yield f"{name} is no longer always present"


def _inputs(operation):
    found = {f"{each['in']} {each['name']}": each for each in operation.get("parameters", [])}
    if body := operation.get("requestBody"):
        found["body"] = body
        found |= {f"body as {media}": each for media, each in body["content"].items()}
    return found


def _outputs(operation):
    found = {}
    for status, reply in operation["responses"].items():
        found[status] = {}
        for part in ("content", "headers"):
            found |= {f"{status} {name}": each for name, each in reply.get(part, {}).items()}
    return found


def _children(schema):
    inner = {f"({key})": schema.get(key) for key in ("items", "additionalProperties")}
    return schema.get("properties", {}) | {k: v for k, v in inner.items() if isinstance(v, dict)}


def _default(schema):
    return schema.get("default", schema.get("x-default"))


def _is_alike(old, new):
    return _kind(old) == _kind(new)


def _kind(schema):
    return _name(schema) if "$ref" in schema else schema.get("type", "anything")


def _name(reference):
    return reference["$ref"].rpartition("/")[2]
