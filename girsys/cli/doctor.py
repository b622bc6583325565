"""gir doctor: check what girsys needs, fetch or compile what is missing, and say how to mend the rest."""

import argparse
from collections.abc import Callable

from girsys import compiled
from girsys.errors import GirError, SetupError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Once every check passes, girsys needs no network. The exit status is 1 if any check fails."


def run(args: argparse.Namespace) -> int:
    from girsys.engines import health

    engines_can_run = all(
        [
            _check("Java", health.check_java),
            _check("Lucene's jar", health.check_lucene_jar),
            _check("Terrier's jars", health.check_terrier_jars),
        ]
    )
    passed = [
        engines_can_run and _check("Engines", health.check_engines),
        engines_can_run and _check("Class archive", health.check_class_archive),
        _check("Gazetteer", _check_gazetteer),
        _check("Taggers", _check_taggers),
    ]
    return 0 if all(passed) else 1


def _check(name: str, check: Callable[[], str]) -> bool:
    try:
        passed, finding = True, check()
    except (GirError, OSError) as error:
        passed, finding = False, str(error)
    except ImportError as error:
        passed, finding = False, f"{error}: install girsys again (in a checkout, make install)"
    print(f"{'ok' if passed else 'FAILED':<7}{name:<16}{finding}", flush=True)
    return passed


def _check_gazetteer() -> str:
    from girsys.annotate.gazetteer.lookup import Gazetteer

    gazetteer = Gazetteer.open()
    if not gazetteer.lookup("Athens, Greece"):
        raise SetupError(f"it finds no places. Delete {gazetteer.path}, and it is compiled again with no network")
    return str(gazetteer.path)


def _check_taggers() -> str:
    """Never fails, as interpreted taggers give the same results."""
    if compiled.in_use():
        return "compiled"
    remedy = (
        "Unset GIRSYS_COMPILE"
        if compiled.is_switched_off()
        else "With a C compiler and Python's headers, install girsys again (in a checkout, make compile)"
    )
    return f"interpreted, so indexing is slower. {remedy}"
