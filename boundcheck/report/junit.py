"""JUnit XML: one test case a claim, which passes if its verdict is the expected one."""

from xml.etree import ElementTree

from boundcheck.report.advice import next_step
from boundcheck.report.evidence import changed, gaps, rests_on
from boundcheck.report.text import one_line, printable
from boundcheck.results import ClaimResult, Results, Run


def junit(results: Results) -> bytes:
    run = results.run
    root = ElementTree.Element("testsuites", name="boundcheck")
    suite = ElementTree.SubElement(root, "testsuite", name="boundcheck")
    properties = ElementTree.SubElement(suite, "properties")
    settings = {"profile": run.profile, "seed": str(run.seed)}
    settings |= {"changed": changed(run)} if changed(run) else {}
    for name, value in settings.items():
        ElementTree.SubElement(properties, "property", name=name, value=one_line(value))
    suite.extend([_case(claim, run) for claim in results.claims])
    if lines := gaps(run):
        ElementTree.SubElement(suite, "system-out").text = "\n".join(map(one_line, lines))
    suite.set("tests", str(len(results.claims)))
    for count, tag in {"failures": "failure", "errors": "error", "skipped": "skipped"}.items():
        suite.set(count, str(len(suite.findall(f"testcase/{tag}"))))
    suite.set("time", f"{run.seconds:.3f}")
    if run.started:
        suite.set("timestamp", one_line(run.started))
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="utf-8", xml_declaration=True) + b"\n"


def _case(claim: ClaimResult, run: Run) -> ElementTree.Element:
    seconds = f"{run.claim_seconds.get(claim.id, 0):.3f}"
    case = ElementTree.Element(
        "testcase", classname="claims", name=one_line(claim.id), time=seconds
    )
    if claim.verdict == "error":
        tag, kind, message = "error", "error", claim.summary
    elif not claim.as_expected:
        message = f"{claim.verdict}, expected {claim.expected}: {claim.summary}"
        tag, kind = "failure", claim.verdict
    elif claim.verdict == "refuted":
        tag, kind, message = "skipped", "pytest.xfail", f"refuted, as expected: {claim.summary}"
    else:
        if claim.verdict == "inconclusive":  # it passes, and must not look as if it held
            words = f"inconclusive, expected {claim.expected}: {claim.summary}"
            ElementTree.SubElement(case, "system-out").text = printable(words)
        elif claim.scope == "derived":
            words = f"derived, not proved: it rests on {rests_on(claim)}"
            ElementTree.SubElement(case, "system-out").text = printable(words)
        return case
    lines = [claim.statement, claim.summary, claim.remedy, claim.traceback]
    lines.append(next_step(claim, changed=bool(changed(run))))
    lines.append(f"Repeat with: {run.command(claim.id, claim.rays)}")
    outcome = ElementTree.SubElement(case, tag, type=kind, message=one_line(message))
    outcome.text = printable("\n".join(filter(None, lines)))
    return case
