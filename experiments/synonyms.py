"""Make girsys/rank/data/synonyms.tsv: for each common word of the news, the nearest others by a sentence embedder.

No topic is read. The documents only say which words are common, and which are names.
"""

import argparse
import gzip
import json
import re
from collections import Counter
from pathlib import Path

import numpy as np

from girsys.annotate.terms import term_of
from girsys.models.embedder import open_embedder
from girsys.models.pinned import DEFAULT_EMBEDDER
from girsys.rank import DATA

COLLECTIONS = ("archive", "articles", "reuters")
LEAST_COUNT, LEAST_COSINE, MOST_SYNONYMS = 20, 0.68, 5
HEADER = f"""\
# A term, then those that may stand for it, each with its likeness: how far their cosine is from 0.5 towards 1.
# python -m experiments.synonyms makes this file with {DEFAULT_EMBEDDER} (Apache 2.0).
"""


def common_words(data: Path) -> dict[str, list[str]]:
    """For each term that is mostly written in lower case, its commonest forms."""
    counts: Counter[str] = Counter()
    for collection in COLLECTIONS:
        with gzip.open(data / collection / "documents.jsonl.gz", "rt", encoding="utf-8") as lines:
            for line in lines:
                counts.update(set(re.findall(r"\b[A-Za-z]{3,}\b", json.loads(line)["text"])))
    forms: dict[str, list[str]] = {}
    for word, count in counts.most_common():
        if count >= LEAST_COUNT and word.islower() and count > counts[word.title()] and (term := term_of(word)):
            forms.setdefault(term, []).append(word)
    return {term: forms[term][:3] for term in sorted(forms)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    forms = common_words(parser.parse_args().data)
    terms, embedder = list(forms), open_embedder(DEFAULT_EMBEDDER)
    words = embedder.embed([word for term in terms for word in forms[term]])
    vectors = np.add.reduceat(words, np.cumsum([0, *map(len, forms.values())])[:-1])
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    lines = []
    for number, cosines in enumerate(vectors @ vectors.T):
        cosines[number] = 0
        nearest = [other for other in np.argsort(-cosines)[:MOST_SYNONYMS] if cosines[other] >= LEAST_COSINE]
        if nearest:
            lines.append(f"{terms[number]}\t{' '.join(f'{terms[i]} {2 * cosines[i] - 1:.2f}' for i in nearest)}\n")
    (DATA / "synonyms.tsv").write_text(HEADER + "".join(lines), "utf-8")
    print(f"{len(lines):,} of {len(terms):,} terms have synonyms.")


if __name__ == "__main__":
    main()
