"""The messages of onus.proto, from the descriptor that is compiled with the wheel."""

from array import array
from functools import cache
from typing import Any

from ._native import PACKAGE


@cache
def _pool() -> Any:
    # Imported late, so that the `onus` command starts without it.
    from google.protobuf import descriptor_pb2, descriptor_pool

    pool = descriptor_pool.DescriptorPool()
    files = descriptor_pb2.FileDescriptorSet.FromString((PACKAGE / "onus.binpb").read_bytes())
    pool.Add(files.file[0])
    return pool


@cache
def _message_class(name: str) -> Any:
    from google.protobuf import message_factory

    return message_factory.GetMessageClass(_pool().FindMessageTypeByName(f"onus.{name}"))


def new(message: str, /, **fields: Any) -> Any:
    """A message of that type."""
    return _message_class(message)(**fields)


def unpack(message: str, packed: bytes) -> Any:
    """The message of that type in `packed`."""
    return _message_class(message).FromString(packed)


@cache
def words(enum: str) -> dict[int, str]:
    """An enum's values in lower case and without their prefix: "shapley" for INDEX_SHAPLEY."""
    prefix_words = sum(letter.isupper() for letter in enum)
    values = _pool().FindEnumTypeByName(f"onus.{enum}").values
    return {value.number: value.name.split("_", prefix_words)[-1].lower() for value in values}


def field(message: str, name: str, numbers: "array[int]") -> bytes:
    """The packed form of a field that holds an array of fixed width. Protobuf reads packed
    fields in a row as one message, so large data need not pass through Python objects."""
    header, payload = bytearray(), numbers.tobytes()
    tag = _message_class(message).DESCRIPTOR.fields_by_name[name].number << 3 | 2
    for value in (tag, len(payload)):
        while value >= 0x80:
            header.append(value & 0x7F | 0x80)
            value >>= 7
        header.append(value)
    return bytes(header) + payload
