"""The share of real web pages that get their day of first publication, beside htmldate alone.

pip download --no-deps --no-binary :all: htmldate==0.7.2 && tar xf htmldate-0.7.2.tar.gz
python -m experiments.page_dates htmldate-0.7.2/tests/cache
"""

import argparse
import logging
from pathlib import Path

from htmldate import find_date

from girsys.formats.corpora.corpus import read_corpus


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="the saved pages")
    parser.add_argument("--dates", type=Path, default=Path(__file__).with_suffix(".tsv"), help="file names and dates")
    args = parser.parse_args()
    logging.disable()
    true = dict(line.split("\t") for line in args.dates.read_text("utf-8").splitlines() if not line.startswith("#"))
    ours = {name: next(read_corpus(args.folder / name)).date for name in true}
    alone = {name: find_date((args.folder / name).read_bytes(), original_date=True) for name in true}
    for system, found in (("girsys", ours), ("htmldate alone", alone)):
        missed = [f"{name} ({found[name]})" for name, date in true.items() if found[name] != date]
        print(f"{system}: {len(true) - len(missed)} of {len(true)} right; missed {', '.join(missed) or 'none'}")


if __name__ == "__main__":
    main()
