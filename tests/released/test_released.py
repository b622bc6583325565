"""Every name, argument, flag, JSON key and route of commit 722b2e5, the release, is still there.

Each NAME.json beside this file is what the function of that name gave when it was run on the release.
"""

import inspect
import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

import girsys
from girsys.cli.main import COMMANDS, build_parser
from girsys.locations import bundled

QUESTION = "When and where did a volcano erupt in Africa after 2001?"
TOPICS, QRELS = bundled("topics/demo.xml"), bundled("qrels/demo.qrels")


def arguments(function):
    """Each name, each position, and each argument that may be left out."""
    found = []
    for n, each in enumerate(p for p in inspect.signature(function).parameters.values() if p.name != "self"):
        found.append("**" if each.kind is each.VAR_KEYWORD else each.name)
        found += [f"{n}:{each.name}"] if each.kind is each.POSITIONAL_OR_KEYWORD else []
        found += [f"{each.name}?"] if each.default is not each.empty else []
    return found


def keys(value, path=""):
    if isinstance(value, list):
        return {key for item in value for key in keys(item, path)}
    items = value.items() if isinstance(value, dict) else ()
    return {key for name, item in items for key in (path + name, *keys(item, f"{path}{name}."))}


def python(gir, demo, folder):
    found = {"girsys": girsys.__all__, "settings": list(girsys.load_settings().to_dict())}
    found |= {f"{name}()": arguments(getattr(girsys, name)) for name in girsys.__all__ if name != "GirError"}
    results, topics = demo.search(QUESTION), girsys.read_topics(TOPICS)[:2]
    run, event, hit = demo.run(topics, "lucene"), results.answer.events[0], results.hits[0]
    document, marks = demo.document(hit.id)
    returned = {
        **{"index": demo, "results": results, "answer": results.answer, "event": event, "hit": hit, "run": run},
        **{"ranking": results.ranking, "query": results.query, "description": results.query.description},
        **{"document": document, "filter": marks, "place": event.place, "period": event.period},
        **{"place mention": marks.places[0], "date mention": marks.dates[0], "evidence": event.evidence[0]},
        "evaluation": girsys.evaluate(QRELS, run),
        "comparison": girsys.compare(QRELS, [run, run]),
        "sweep": girsys.sweep(demo, topics, QRELS, "lucene"),
    }
    for kind, value in returned.items():
        found[kind] = [name for name in dir(value) if not name.startswith("_")]
        methods = (name for name in found[kind] if inspect.ismethod(getattr(value, name)))
        found |= {f"{kind}.{name}()": arguments(getattr(value, name)) for name in methods}
    found["scoring"] = [name for name in ("ids", "scores", "parts") if hasattr(demo.score(QUESTION), name)]
    for config in ("default", "bm25", "lucene", "terrier", "paper-a", "paper-b"):
        found[f"columns of {config}"] = list(demo.search(QUESTION, config).to_dataframe())
    return found


def flags(gir, demo, folder):
    found = defaultdict(list)
    for command in COMMANDS:
        for action in build_parser(command)._subparsers._group_actions[0].choices[command]._actions:
            found[command] += action.option_strings
            found[command] += [f"{flag}={choice}" for flag in action.option_strings for choice in action.choices or ()]
    return found


def json_keys(gir, demo, folder):
    index, run, answers = ("--index", demo.store.location), folder / "run", folder / "answers.jsonl"
    (folder / "topics.tsv").write_text(f"demo-01\t{QUESTION}\ndemo-02\tfloods near Prague\n")
    (folder / "corpus.jsonl").write_text(bundled("demo/documents.jsonl").read_text("utf-8").split("\n")[0], "utf-8")
    gir("run", folder / "topics.tsv", *index, "-o", run, "--answers", answers)
    printed = {
        "run record": (folder / "run.json").read_text("utf-8"),
        "run --answers": answers.read_text("utf-8"),
        "search": gir("search", QUESTION, *index, "--json", "--explain").out,
        "search --geojson": gir("search", QUESTION, *index, "--geojson").out,
        "analyze": gir("analyze", QUESTION, *index, "--json").out,
        "annotate": gir("annotate", folder / "corpus.jsonl", "--json").out,
        "check": gir("check", run, "--json").out,
        "gazetteer": gir("gazetteer", "Goma", "--json").out,
        "info": gir("info", *index, "--json").out,
        "eval": gir("eval", QRELS, run, run, "--json").out,
        "sweep": gir("sweep", folder / "topics.tsv", QRELS, *index, "--config", "lucene", "-o", folder, "--json").out,
    }
    lines = {name: [text] if text.startswith("{\n") else text.splitlines() for name, text in printed.items()}
    return {name: keys(list(map(json.loads, texts))) for name, texts in lines.items()}


def routes(gir, demo, folder):
    command = [sys.executable, "-m", "girsys", "serve", "--index", demo.store.location, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address, opener = server.stdout.readline().strip().rstrip("/"), build_opener(ProxyHandler({}))

            def get(target):
                with opener.open(f"{address}/api/{target}", timeout=300) as response:
                    return json.load(response)

            search = get("search?q=" + QUESTION.replace(" ", "+"))
            found = {"search": keys(search), "document": keys(get("document?id=" + search["hits"][0]["id"]))}
            found |= {target: keys(get(target)) for target in ("places?name=Goma", "index", "outlines")}
            for path, methods in get("openapi.json")["paths"].items():
                found[path] = ["GET", *(each["name"] for each in methods["get"].get("parameters", ()))]
            return found
        finally:
            server.terminate()


@pytest.mark.parametrize("surface", [python, flags, json_keys, pytest.param(routes, marks=pytest.mark.manual)])
def test_nothing_released_is_gone(surface, gir, demo, tmp_path):
    released = json.loads(Path(__file__).with_name(f"{surface.__name__}.json").read_text("utf-8"))
    now = surface(gir, demo, tmp_path)
    gone = {name: sorted(set(words.split()) - set(now.get(name, ()))) for name, words in released.items()}
    assert len(released) > 5
    assert {name: words for name, words in gone.items() if words} == {}
