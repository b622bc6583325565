"""Time girsys beside stock Pyserini and stock PyTerrier, and print the tables. Run it on a quiet machine.

    python -m venv ../peers && ../peers/bin/pip install -r experiments/speed/peers.txt
    python -m experiments.speed --peers ../peers/bin/python --peers-java JDK

The peers need a full JDK, 21 or later. All four corpora take about 10 GB of disk.
"""

import argparse
import json
import sys
from pathlib import Path

from experiments.speed.corpora import CORPORA, prepare, questions
from experiments.speed.tables import markdown
from experiments.speed.trial import STAGES, Trial
from girsys.errors import GirError
from girsys.formats.writing import replacing


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m experiments.speed", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--peers", type=Path, metavar="PYTHON", help="the Python that has the stock peers")
    parser.add_argument("--peers-java", type=Path, metavar="JDK", help="their JAVA_HOME (default: the one set)")
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--work", type=Path, default=Path("indexes/speed"), help="for corpora, indexes and results")
    parser.add_argument("--corpus", nargs="+", choices=CORPORA, default=CORPORA)
    parser.add_argument(
        "--stage",
        nargs="*",
        choices=STAGES,
        default=STAGES,
        help="the other stages' figures and indexes are kept from earlier runs; with none, only print the tables",
    )
    parser.add_argument("--sample", type=int, metavar="N", help="a trial on N documents and a few questions")
    args = parser.parse_args()
    if args.stage and not (args.peers and args.peers.is_file()):
        parser.error("--peers must name the Python of the peers' environment")
    return args


def main() -> None:
    args = parse()
    work = args.work.absolute()
    runs = work if args.sample is None else work / f"sample-{args.sample}"
    saved = runs / "results.json"
    results = json.loads(saved.read_text()) if saved.exists() else {}
    for name in args.corpus if args.stage else ():
        corpus = prepare(name, args.data, work, args.sample)
        asked = {kind: texts[: 20 if args.sample else None] for kind, texts in questions(name, args.data).items()}
        trial = Trial(corpus, asked, runs / name, args.peers.absolute(), args.peers_java)
        trial.folder.mkdir(parents=True, exist_ok=True)
        figures = results.setdefault(name, {})
        figures.update(documents=corpus.documents, words=corpus.words, questions=len(asked["timed"]))
        for stage in sorted(args.stage, key=STAGES.index):
            for figure, value in getattr(trial, stage)():
                print(f"{name}: {figure} = {value:.3f}", file=sys.stderr)
                figures[figure] = value
                with replacing(saved) as stream:
                    json.dump(results, stream, indent=1)
    # Under another name, a sample is not judged by the targets for a million documents.
    label = "" if args.sample is None else " (sample)"
    print(markdown({name + label: results[name] for name in CORPORA if name in results}))


if __name__ == "__main__":
    try:
        main()
    except (GirError, OSError) as error:
        sys.exit(str(error))
