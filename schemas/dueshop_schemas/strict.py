"""The rules that every object and list in a document follows.

`null` means absent, an unknown key suggests the nearest known one, and reading goes on past a fault.
A refusal's `valid_data` keeps every list item at its index, so that later checks can still point at it.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from marshmallow import RAISE, Schema, ValidationError, fields, missing

from dueshop import limits
from dueshop.errors import Fault
from dueshop_schemas.wording import pointer, shown, suggestion


class StrictSchema(Schema):
    def load(self, data: Any, **_: Any) -> dict[str, Any]:
        """Visit only the keys that are there: the stock loop over every field is several times slower."""
        if not isinstance(data, dict):
            raise ValidationError(f"Must be an object, not {shown(data)}. Write it in braces.", valid_data={})
        loaded: dict[str, Any] = {}
        errors: dict[Any, Any] = {}
        known = self._by_key
        for key, value in data.items():
            if key not in known:
                if len(errors) <= limits.FAULTS and self.unknown == RAISE:
                    errors[key] = [self._unknown(key)]
            elif value is not None:
                try:
                    loaded[key] = known[key].deserialize(value)
                except ValidationError as error:
                    errors[key] = error.messages
                    if error.valid_data is not None:
                        loaded[key] = error.valid_data
        for key, field in self._expected:
            if data.get(key) is None:
                try:
                    loaded[key] = field.deserialize(missing)
                except ValidationError:
                    errors[key] = [f"Missing. Add {shown(key)}: {_purpose(field)}"]
        for key, detail in self.conflicts(data):
            errors.setdefault(key, [detail])
        if errors:
            raise ValidationError(errors, valid_data=loaded)
        return loaded

    def conflicts(self, given: Mapping[str, Any]) -> list[tuple[str, str]]:
        """Keys that are wrong only beside, or without, another; each with why."""
        return []

    @cached_property
    def _by_key(self) -> dict[str, fields.Field[Any]]:
        return {field.data_key or name: field for name, field in self.load_fields.items()}

    @cached_property
    def _expected(self) -> list[tuple[str, fields.Field[Any]]]:
        keyed = self._by_key.items()
        return [(key, field) for key, field in keyed if field.required or field.load_default is not missing]

    def _unknown(self, key: object) -> str:
        otherwise = f"Remove it, or use one of: {', '.join(self._by_key)}."
        return f"Unknown key {shown(key)}. {suggestion(str(key), self._by_key, otherwise)}"

    def on_bind_field(self, field_name: str, field_obj: fields.Field[Any]) -> None:
        field_obj.allow_none = not field_obj.required


def _purpose(field: fields.Field[Any]) -> str:
    description: str = field.metadata["description"]
    return description[0].lower() + description[1:]


class Record(fields.Nested):
    """An object inside a document."""

    def __init__(self, schema: type[StrictSchema], description: str = "", **options: Any) -> None:
        super().__init__(schema, metadata={"description": description} if description else None, **options)

    def deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return super().deserialize(value) if value is missing else self.schema.load(value)


class Items(fields.List[Any]):
    """A list. `if_empty` says what to do about an empty one, where that is a fault."""

    def __init__(self, item: fields.Field[Any], description: str, if_empty: str = "", **options: Any) -> None:
        metadata = {"description": description} | ({"minItems": 1} if if_empty else {})
        super().__init__(item, metadata=metadata, **options)
        self.if_empty = if_empty

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> list[Any]:
        if not isinstance(value, list):
            raise ValidationError(f"Must be a list, not {shown(value)}. Write it in square brackets.")
        if not value and self.if_empty:
            raise ValidationError(f"The list is empty. {self.if_empty}")
        loaded: list[Any] = []
        errors: dict[Any, Any] = {}
        found = 0
        for index, item in enumerate(value):
            try:
                loaded.append(self.inner.deserialize(item))
            except ValidationError as error:
                loaded.append(error.valid_data)
                errors[index] = error.messages
                found += _count(error.messages)
                if found > limits.FAULTS:
                    break
        if errors:
            raise ValidationError(errors, valid_data=loaded)
        return loaded


def _count(messages: Any) -> int:
    return sum(map(_count, messages.values())) if isinstance(messages, dict) else len(messages)


def faults_in(messages: Any, path: tuple[object, ...] = ()) -> Iterator[Fault]:
    """Marshmallow's tree of messages, as faults."""
    if isinstance(messages, dict):
        for key, inner in messages.items():
            yield from faults_in(inner, (*path, key))
    else:
        yield from (Fault(pointer(path), detail) for detail in messages)
