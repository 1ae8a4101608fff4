"""Version 1 stays readable, the published schema is current, and no damage makes the verifier raise."""

import json
import random
from pathlib import Path
from typing import get_args

import jsonschema
import msgspec
import pytest
from msgspec.structs import replace
from verifier.oracle import SAMPLES, damaged, sample

from qmds_solve.certificates.files import decode
from qmds_solve.certificates.model import Certificate, Evidence
from qmds_solve.certificates.wording import scope_of
from qmds_solve.verifier.check import check

NAMES = sorted(path.stem for path in SAMPLES.glob("*.json"))
DOCS = Path(__file__).parents[2] / "docs"
SCHEMA = json.loads((DOCS / "certificate.schema.json").read_text(encoding="utf-8"))


def test_the_published_schema_is_current():
    assert msgspec.json.schema(Certificate) == SCHEMA, "regenerate it as docs/certificates.md says"


def test_there_is_a_sample_of_each_kind():
    assert {type(sample(name).evidence) for name in NAMES} == set(get_args(Evidence))


def test_the_example_in_the_manual_verifies():
    manual = (DOCS / "certificates.md").read_text(encoding="utf-8")
    assert check(decode(manual.split("```json")[1].split("```")[0].encode()))


@pytest.mark.parametrize("name", NAMES)
def test_samples_fit_the_schema_and_verify(name):
    document = json.loads((SAMPLES / f"{name}.json").read_bytes())
    jsonschema.validate(document, SCHEMA)
    assert not jsonschema.Draft202012Validator(SCHEMA).is_valid({**document, "version": 2})
    assert check(sample(name)).accepted == (name != "solver")


@pytest.mark.parametrize("name", NAMES)
def test_status_and_scope_must_fit_the_evidence(name):
    certificate = sample(name)
    assert "status" in check(replace(certificate, status="found" if certificate.scope else "absent")).reason
    assert "scope" in check(replace(certificate, scope="no quantum code exists")).reason


@pytest.mark.parametrize("weights", [[], [0], [51], [3, 2], [2, 2], [-1], [1.5]])
def test_weights_must_be_sorted_and_in_range(weights):
    certificate = sample("theorem")
    claim = replace(certificate.claim, weights=weights)
    assert check(replace(certificate, claim=claim, scope=scope_of(claim, certificate.evidence))).reason


@pytest.mark.parametrize("change", [{"q": 6}, {"q": 0}, {"q": 257}, {"d": 0}, {"d": 9}, {"modulus": [1, 0, 1]}])
def test_a_family_must_have_valid_parameters(change):
    assert not damaged("theorem", {"code": replace(sample("theorem").claim.code, **change), "weights": [1]})


def test_evidence_fits_no_other_samples_claim():
    for one, other in ((sample(a), sample(b)) for a in NAMES for b in NAMES):
        if type(one.claim) is not type(other.claim):
            assert not check(replace(other, claim=one.claim, scope=scope_of(one.claim, other.evidence)))


def places(node):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        if isinstance(value, int | list) and not isinstance(value, bool):
            yield node, key
        if isinstance(value, dict | list):
            yield from places(value)


@pytest.mark.parametrize("name", NAMES)
def test_random_damage_gets_a_verdict(name):
    rng, rejected = random.Random(name), 0
    for _ in range(150):
        document = json.loads((SAMPLES / f"{name}.json").read_bytes())
        for _ in range(rng.randint(1, 2)):
            node, key = rng.choice(list(places({part: document[part] for part in ("claim", "evidence")})))
            old = node[key]
            options = [[], old[1:], old * 2] if isinstance(old, list) else [0, 1, 2, old + 1, 256, 65536, 2**31 - 1]
            node[key] = rng.choice(options)
        try:
            certificate = msgspec.convert(document, Certificate)
        except msgspec.ValidationError:
            continue
        verdict = check(replace(certificate, scope=scope_of(certificate.claim, certificate.evidence)))
        assert verdict.accepted != bool(verdict.reason)
        rejected += not verdict
    assert rejected > 30
