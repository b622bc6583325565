"""Lets PyTerrier start in a process where girsys already runs Java. PyTerrier finds this by its entry point."""

from typing import Any

import pyterrier as pt

from girsys.engines import jars, java

# Classes that girsys may have reflected before PyTerrier could give them methods such as len().
_REFLECTED = {
    "org.terrier.structures.IndexOnDisk": "org.terrier.structures.Index",
    **{
        name: name
        for name in (
            "org.terrier.structures.Index",
            "org.terrier.structures.CollectionStatistics",
            "org.terrier.structures.Lexicon",
            "org.terrier.structures.LexiconEntry",
        )
    },
}


class JoinRunningJava(pt.java.JavaInitializer):
    def condition(self) -> bool:
        return java.is_started()

    def priority(self) -> int:
        return -1000

    def pre_init(self, jnius_config: Any) -> None:
        # PyTerrier goes on to add jars that are loaded already, which pyjnius refuses once Java runs.
        jnius_config.vm_running = False
        pt.terrier.set_version(jars.TERRIER.version)
        pt.terrier.set_helper_version(jars.HELPER.version)

    def message(self) -> str:
        """PyTerrier calls this last of all, when its own additions are known."""
        import jnius
        import jnius_config

        jnius_config.vm_running = True
        for name, protocol in _REFLECTED.items():
            for method, function in jnius.protocol_map.get(protocol, {}).items():
                setattr(jnius.autoclass(name), method, function)
        return "joined the running Java"
