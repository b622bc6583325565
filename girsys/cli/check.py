"""gir check: name each line of a run that breaks a rule of submission."""

import argparse
import json
import logging

from girsys.errors import UsageError

log = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("runs", nargs="+", metavar="RUN", help="in TREC's six columns or NTCIR's XML")
    parser.add_argument("--topics", metavar="FILE", help="the topics that the run must keep to")
    parser.add_argument("--depth", type=int, metavar="N", help="most documents a topic may have (default: 1000)")
    parser.add_argument("--json", action="store_true", help="one JSON object a run")
    parser.epilog = "The exit status is 1 if a run breaks a rule; warnings alone leave it 0."


def run(args: argparse.Namespace) -> int:
    from girsys.formats.experiments.run_check import SUBMISSION_DEPTH, check_run
    from girsys.formats.experiments.topics import read_topics

    if args.depth is not None and args.depth < 1:
        raise UsageError(f"--depth must be at least 1, not {args.depth}")
    topics = dict.fromkeys(topic.id for topic in read_topics(args.topics)) if args.topics else None
    failed = False
    for path in args.runs:
        check = check_run(path, topics, args.depth or SUBMISSION_DEPTH)
        failed = failed or bool(check.errors)
        summary = {"topics": check.topics, "documents": check.documents}
        findings = {"errors": check.errors, "warnings": check.warnings}
        if args.json:
            lists = {kind: [{"line": e.line, "problem": e.problem} for e in found] for kind, found in findings.items()}
            print(json.dumps({"run": path, "format": check.format, "valid": not check.errors} | summary | lists))
            continue
        for kind, found in findings.items():
            for finding in found:
                print(f"{kind[:-1]}: {finding}")
        counts = summary | {kind: len(found) for kind, found in findings.items()}
        listed = ", ".join(f"{count:,} {noun[:-1] if count == 1 else noun}" for noun, count in counts.items())
        print(f"{path}: {'not a valid' if check.errors else 'a valid'} {check.format.upper()} run; {listed}")
    if topics is None:
        log.info("The topic ids were not checked; pass --topics to check them.")
    return int(failed)
