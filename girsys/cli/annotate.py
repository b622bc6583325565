"""gir annotate: print the places, dates and entities in documents."""

import argparse
import json
import sys
from itertools import chain, islice

from girsys.cli.corpus_options import add_corpus_options, corpus_options


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sources", nargs="+", metavar="SOURCE", help="a file, a folder or an ir_datasets id")
    parser.add_argument("--json", action="store_true", help="print one JSON object a document instead of filter XML")
    parser.add_argument("--gazetteer", metavar="PATH", help="one built by gir gazetteer (default: the standard one)")
    add_corpus_options(parser)


def run(args: argparse.Namespace) -> None:
    from girsys.annotate.annotation_json import annotation_json
    from girsys.annotate.annotator import Annotator, few_collections
    from girsys.annotate.gazetteer.lookup import Gazetteer
    from girsys.formats.corpora.corpus import read_corpus
    from girsys.formats.filters.filter_xml import write_filters

    documents = read_corpus(args.sources, corpus_options(args))
    # A source that cannot be read should fail before the gazetteer is compiled or anything is printed.
    documents = chain(list(islice(documents, 1)), documents)
    annotated = Annotator(Gazetteer.open(args.gazetteer)).annotate(documents)
    with few_collections():
        if args.json:
            for text, record in annotated:
                print(json.dumps(annotation_json(record, text)))
        else:
            write_filters((record for _, record in annotated), sys.stdout)
