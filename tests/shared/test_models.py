import ast
import importlib
from pathlib import Path

import pytest

from tr_shared.events.base import SERVICES
from tr_shared.models import Model
from tr_shared.participants import Participant
from trmarket._host import services

ROOT = Path(__file__).resolve().parents[2]
MAPLE = Participant(participant="MAPLE", name="Maple Power", authorised_at=None)


def test_but_refuses_a_misspelt_field_and_leaves_the_original_alone():
    assert (MAPLE.but(name="Maple Energy").name, MAPLE.name) == ("Maple Energy", "Maple Power")
    with pytest.raises(TypeError, match="Participant has no field nmae"):
        MAPLE.but(nmae="Maple Energy")


def test_of_refuses_a_misspelt_field():
    assert Participant.of(MAPLE, name="Maple Energy").participant == "MAPLE"
    with pytest.raises(TypeError, match="Participant has no field authorized_at"):
        Participant.of(MAPLE, authorized_at=None)


def test_no_call_in_the_source_names_a_field_that_does_not_exist():
    """Also in the branches that no test reaches. `but` is held against the fields of any model."""
    for name in SERVICES:
        services.load(name)
    checked, wrong = 0, []
    for module, call in calls_in_the_source():
        if call.func.attr == "of":
            model = eval(ast.unparse(call.func.value), vars(module))
            fields = getattr(model, "model_fields", None)
        else:
            fields = {field for model in subclasses(Model) for field in model.model_fields}
        for keyword in (each.arg for each in call.keywords if each.arg and fields):
            checked += 1
            if keyword not in fields:
                wrong.append(f"{module.__name__}, line {call.lineno}: {keyword}")
    assert wrong == []
    assert checked > 200


def calls_in_the_source():
    for root in (ROOT / "shared", *ROOT.glob("services/*")):
        for file in root.rglob("*.py"):
            for node in ast.walk(ast.parse(file.read_text("utf-8"))):
                match node:
                    case ast.Call(func=ast.Attribute(attr="of" | "but"), keywords=[_, *_]):
                        name = ".".join(file.relative_to(root).with_suffix("").parts)
                        yield importlib.import_module(name), node


def subclasses(model):
    return [model, *(each for child in model.__subclasses__() for each in subclasses(child))]
