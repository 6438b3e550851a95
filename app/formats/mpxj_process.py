"""The program that runs MPXJ: a file on standard input, and its conversion on standard output.

It imports nothing of Leeway's, so that it starts quickly. If it fails, the output says why.
"""

import faulthandler
import os
import sys
from enum import IntEnum
from typing import Any, BinaryIO, NoReturn

_JAVA_OPTIONS = (
    # A short run on one core, in little address space.
    "-XX:+UseSerialGC",
    "-XX:TieredStopAtLevel=1",
    "-XX:CompressedClassSpaceSize=64m",
    "-XX:ReservedCodeCacheSize=48m",
    "-Xms32m",
    # No file is written, and none is fetched.
    "-XX:-UsePerfData",
    "-XX:+SuppressFatalErrorMessage",
    "-XX:-CreateCoredumpOnCrash",
    "-Djavax.xml.accessExternalDTD=",
    "-Djavax.xml.accessExternalSchema=",
    # The result does not depend on the machine.
    "-Djava.awt.headless=true",
    "-Duser.language=en",
    "-Duser.country=US",
    "-Duser.timezone=UTC",
)


class Exit(IntEnum):
    NO_JAVA = 10
    OUT_OF_MEMORY = 11
    PASSWORD = 12
    DAMAGED = 13


def main(kind: str, memory: str, seconds: str) -> NoReturn:
    # Ends this process even if its parent has died.
    faulthandler.dump_traceback_later(float(seconds) + 1, exit=True)
    # Java's libraries print to standard output.
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    data = sys.stdin.buffer.read()

    import jpype
    import mpxj  # noqa: F401 (puts its jars on the class path)

    try:
        jpype.startJVM(f"-Xmx{int(memory) * 3 // 4 // 1024}k", *_JAVA_OPTIONS)
    except Exception as error:
        _end(output, Exit.NO_JAVA, str(error).encode())
    try:
        convert = _mpp_as_xml if kind == "mpp" else _p6_as_xer
        result = _new("java.io.ByteArrayOutputStream")
        convert(data, result)
        _end(output, 0, bytes(result.toByteArray()))
    except (jpype.JException, MemoryError, ValueError) as error:
        _end(output, *_explain(error))


def _mpp_as_xml(data: bytes, result: Any) -> None:
    reader = _new("org.mpxj.mpp.MPPReader")
    reader.setReadPresentationData(False)
    project = reader.read(_new("java.io.ByteArrayInputStream", data))
    _new("org.mpxj.mspdi.MSPDIWriter").write(project, result)


def _p6_as_xer(data: bytes, result: Any) -> None:
    reader = _new("org.mpxj.primavera.PrimaveraPMFileReader")
    reader.setLinkCrossProjectRelations(True)
    projects = reader.readAll(_new("java.io.ByteArrayInputStream", data))
    projects.removeIf(lambda each: bool(each.getProjectProperties().getProjectIsBaseline()))
    if projects.isEmpty():
        raise ValueError("It holds no project.")
    writer = _new("org.mpxj.primavera.PrimaveraXERFileWriter")
    writer.setCharset(_java("java.nio.charset.StandardCharsets").UTF_8)
    writer.write(projects, result)


def _explain(error: Any) -> tuple[Exit, bytes]:
    while getattr(error, "getCause", lambda: None)() is not None:
        error = error.getCause()
    if isinstance(error, MemoryError | _java("java.lang.OutOfMemoryError")):
        return Exit.OUT_OF_MEMORY, b""
    reason = str(error)
    status = Exit.PASSWORD if "password protected" in reason else Exit.DAMAGED
    return status, reason.encode(errors="replace")


def _java(name: str) -> Any:
    import jpype

    return jpype.JClass(name)


def _new(name: str, *arguments: object) -> Any:
    return _java(name)(*arguments)


def _end(output: BinaryIO, status: int, content: bytes) -> NoReturn:
    output.write(content)
    output.flush()
    os._exit(status)


if __name__ == "__main__":
    main(*sys.argv[1:])
