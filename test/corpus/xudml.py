"""Checks XUDML against real repositories, merges and Oracle's own output, which are not part of this project.

    python3 test/corpus/xudml.py ACCEPTANCE_FOLDER

That folder has `product.py`, which finds the corpus, and `mds.py`, a reading of MDS XML that shares no code with mud.
"""
import json
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ET
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
from mds import Repository
from product import Wrong, corpus, run

LITE = corpus() / "repositories/sample-lite"
CUSTOMIZATIONS = corpus() / "xudml/customizations-12c.xml"


def mud(*arguments):
    return run("mud", *arguments, exits=0).stdout


def invalid(folder):
    """What the schema objects to in a folder, each complaint once and without its place."""
    files = [str(file.relative_to(folder)) for file in folder.glob("oracle/bi/server/base/*/*.xml")]
    command = ["xmllint", "--noout", "--schema", corpus() / "xudml_mds_core.xsd", *files]
    report = subprocess.run(command, cwd=folder, capture_output=True, text=True).stderr
    return {line.partition("validity error")[2] for line in report.splitlines() if "validity error" in line}


def expect_same(found, wanted):
    changes = json.loads(mud("compare", wanted, found, "--json"))["changes"]
    one, other = Repository.read(found), Repository.read(wanted)
    fault = (changes[:1] or one.differs_from(other) or min(one.faults - other.faults, default=None)
             or min(invalid(found) - invalid(wanted), default=None))
    if fault:
        raise Wrong(fault)


def round_trip(source, scratch):
    mud("convert", source, "--format", "xudml", "--output", scratch / "whole.xml")
    mud("convert", scratch / "whole.xml", "--format", "mds", "--output", scratch / "back")
    expect_same(scratch / "back", source)


def patch(side, scratch):
    base = side.parent / "base"
    (scratch / "patch.xml").write_text(mud("compare", base, side, "--format", "xudml", "--with-passwords"))
    mud("apply", scratch / "patch.xml", "--to", base, "--output", scratch / "patched")
    expect_same(scratch / "patched", side)


def customizations(_, scratch):
    changes = json.loads(mud("apply", CUSTOMIZATIONS, "--to", LITE, "--output", scratch / "patched", "--json"))["changes"]
    fault = min(Repository.read(scratch / "patched").faults - Repository.read(LITE).faults, default=None)
    fault = fault or min(invalid(scratch / "patched") - invalid(LITE), default=None)
    if fault:
        raise Wrong(fault)
    mud("convert", scratch / "patched", "--format", "xudml", "--output", scratch / "patched.xml")
    unlike = differences(scratch / "patched.xml")[1]
    if unlike:
        raise Wrong(f"{len(unlike)} declarations do not come out as they went in, such as {min(unlike.items())}")
    return f"{len(changes)} changes, and each declaration comes out again as it went in"


def outline(element):
    attributes = {name: value for name, value in element.attrib.items() if name not in ("id", "parentId")}
    if element.tag == "RefAggrRule":  # Oracle's tools give a measure's rules no uid.
        attributes.pop("uid", None)
    return element.tag, sorted(attributes.items()), (element.text or "").strip(), [outline(child) for child in element]


def differences(file, is_lenient=True):
    """How many of Oracle's declarations the file has too, and for each that differs, in what.

    Leniently, a table may list columns that Oracle's relative of the repository never had, and a column
    with several mappings may repeat another one than Oracle's does.
    """
    own, oracles = ET.parse(file).find("DECLARE"), ET.parse(CUSTOMIZATIONS).getroot()
    ours = {element.get("uid"): element for element in own}
    shared = [element for element in oracles.find("DECLARE") if element.get("uid", "") in ours]
    named = {element.get("uid") for element in oracles.iter()}
    mappings = {(each.find("LogicalColumn//RefObject").get("uid"), each.findtext("Expr")) for each in own.iter("ColumnMapping")}
    for theirs in shared if is_lenient else []:
        mine = ours[theirs.get("uid")]
        for columns in mine.findall("Columns"):
            columns[:] = [column for column in columns if column.get("uid") in named]
        if (theirs.get("uid"), theirs.findtext("AttributeDefn/Expr")) in mappings:
            mine.find("AttributeDefn")[:] = theirs.find("AttributeDefn")
    unlike = {}
    for theirs in shared:
        (_, attributes, _, children), (_, own_attributes, _, own_children) = outline(theirs), outline(ours[theirs.get("uid")])
        parts = {f"@{name}" for name, _ in set(attributes) ^ set(own_attributes)}
        parts |= {child[0] for child in children + own_children if child not in children or child not in own_children}
        if parts or children != own_children:
            unlike[theirs.get("uid"), theirs.tag, theirs.get("name")] = sorted(parts) or ["order"]
    return len(shared), unlike


def like_oracle(_, scratch):
    """An object may differ from Oracle's only if applying Oracle's file really changes it, or what it lists."""
    mud("convert", LITE, "--format", "xudml", "--output", scratch / "lite.xml")
    count, unlike = differences(scratch / "lite.xml", is_lenient=False)
    changes = json.loads(mud("apply", CUSTOMIZATIONS, "--to", LITE, "--dry-run", "--json"))["changes"]
    edited = {change["object"]["id"][1:] for change in changes}
    if unedited := {key: parts for key, parts in differences(scratch / "lite.xml")[1].items() if key[0] not in edited}:
        raise Wrong(f"{len(unedited)} of {count} differ without an edit: {sorted(unedited.items())[:12]}")
    return "\n".join([f"{count - len(unlike)} of {count} are the same. These are edited, or repeat another of their mappings:",
                      *(f"    {tag} {name}: {', '.join(parts)}" for (_, tag, name), parts in sorted(unlike.items()))])


def attempt(job):
    check, subject = job
    label = f"{check.__name__} {subject.relative_to(corpus())}"
    with tempfile.TemporaryDirectory() as scratch:
        try:
            return True, f"right  {label}  {check(subject, Path(scratch)) or ''}"
        except Wrong as error:
            return False, f"WRONG  {label}  {error}"


if __name__ == "__main__":
    jobs = [*((round_trip, source) for source in sorted((corpus() / "repositories").iterdir())),
            *((patch, merge / side) for merge in sorted((corpus() / "merges").iterdir()) for side in ("ours", "theirs")),
            (customizations, CUSTOMIZATIONS), (like_oracle, CUSTOMIZATIONS)]
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(attempt, jobs))
    print("\n".join(line for _, line in results))
    sys.exit(0 if all(is_right for is_right, _ in results) else 1)
