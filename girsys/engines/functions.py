"""Java functions composed from method handles, so that a loop over documents or hits never leaves Java.

A crossing from Python costs more than indexing a short document does, and users have no Java compiler.
Everything here is called under `in_java`.
"""

from typing import Any

from girsys.engines.bridge import java_class

_METHOD_TYPE = "java.lang.invoke.MethodType"


def call(owner: str, name: str, signature: str, static: bool = False) -> Any:
    """A method by its JNI signature. Unless it is static, its first argument is the receiver."""
    find = _lookup().findStatic if static else _lookup().findVirtual
    return find(_class(owner), name, _type(signature))


def new(owner: str, signature: str) -> Any:
    return _lookup().findConstructor(_class(owner), _type(signature))


def field(owner: str, name: str) -> Any:
    return _lookup().unreflectGetter(_class(owner).getField(name))


def given(handle: Any, position: int, *arguments: Any) -> Any:
    """The handle with its arguments fixed from `position` on."""
    return _handles().insertArguments(handle, position, *arguments)


def chain(first: Any, *rest: Any) -> Any:
    """Each handle after the first takes the result of the one before as its only argument."""
    from jnius import cast

    for step in rest:
        takes_result = cast(_METHOD_TYPE, step.type().changeParameterType(0, first.type().returnType()))
        first = _handles().filterReturnValue(first, step.asType(takes_result))
    return first


def fed(handle: Any, *inputs: Any) -> Any:
    """The handle with each of its first arguments worked out by one of `inputs`."""
    return _handles().filterArguments(handle, 0, *inputs)


def function(interface: str, *steps: Any) -> Any:
    """The chain of `steps` as an instance of an interface, by default one in java.util.function."""
    name = interface if "." in interface else f"java.util.function.{interface}"
    proxies = "java.lang.invoke.MethodHandleProxies"
    if java_class("java.lang.Runtime").version().feature() < 22:
        return java_class(proxies).asInterfaceInstance(_class(name), chain(*steps))
    # The instance's class is now a hidden one, which pyjnius fails to find. In an array it goes by the interface.
    make = call(
        proxies, "asInterfaceInstance", "(Ljava/lang/Class;Ljava/lang/invoke/MethodHandle;)Ljava/lang/Object;", True
    )
    array = _class(f"[L{name};")
    wrap = _handles().identity(array).asCollector(array, 1)
    no_arguments = java_class("java.util.ArrayList")()
    return chain(given(make, 0, _class(name), chain(*steps)), wrap).invokeWithArguments(no_arguments)[0]


def for_each_line(*steps: Any) -> Any:
    """A handle from a text to the lazy stream of what `steps` make of each of its lines."""
    each = call("java.util.stream.Stream", "map", "(Ljava/util/function/Function;)Ljava/util/stream/Stream;")
    lines = call("java.lang.String", "lines", "()Ljava/util/stream/Stream;")
    return chain(lines, given(each, 1, function("Function", *steps)))


def _handles() -> Any:
    return java_class("java.lang.invoke.MethodHandles")


def _lookup() -> Any:
    return _handles().publicLookup()


def _class(name: str) -> Any:
    from jnius import find_javaclass

    return find_javaclass(name)


def _type(signature: str) -> Any:
    return java_class(_METHOD_TYPE).fromMethodDescriptorString(signature, None)
