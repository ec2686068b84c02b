"""For frozen dataclasses whose constructors convert what they are given."""


def initialise(instance: object, **fields: object) -> None:
    for name, value in fields.items():
        object.__setattr__(instance, name, value)
