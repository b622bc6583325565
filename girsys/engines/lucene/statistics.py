"""BM25 as if the deleted documents were gone, from a Lucene that still counts them."""

from dataclasses import replace

from girsys.bm25 import idf
from girsys.engines.engine import Statistics, weighted_terms
from girsys.records.request import Request


def corrected(request: Request, statistics: Statistics) -> Request:
    """Each weight trades the stored idf for the live one, and k1 and b take up the change in mean length.

    A length l is damped by k1·(1 - b) + k1·b·l / mean. Scaling the second part by stored mean / live mean is
    all that it takes, and some k1 and b give any two such parts.
    """
    live, stored, weights = statistics.live, statistics.stored, weighted_terms(request)
    if live == stored or not weights:
        return request
    if not live.terms:
        return replace(request, terms={})
    now, then = (rows["documents"] for rows in statistics.frequencies(list(weights)))
    ratios = idf(now, live.with_terms) / idf(then, stored.with_terms)
    rows = zip(weights.items(), ratios.tolist(), now.tolist(), strict=True)
    terms = {term: weight * ratio for (term, weight), ratio, frequency in rows if frequency}
    by_length = request.k1 * request.b * (stored.terms / stored.with_terms) / (live.terms / live.with_terms)
    k1 = request.k1 * (1 - request.b) + by_length
    return replace(request, terms=terms, k1=k1, b=by_length / k1 if k1 else request.b)
