"""The languages in which a program may be written: how each is known, compiled and started."""

import ast
import os
import re
import shutil
import sys
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath

from fairgraph.errors import InputError
from fairgraph.usercode import describe_error
from proofs_checks.hosting.hosts import ProgramHost
from proofs_checks.hosting.terms import Confinement

_COMPILER_SECONDS = 60
_COMPILER_MEGABYTES = 2048
# One error is reported, since the first is the one to mend and what follows it can be endless.
_C_FLAGS = ["-O2", "-w", "-Wfatal-errors", "-DONLINE_JUDGE"]
if os.name == "nt":  # as much stack as on other systems, and no libraries to find
    _C_FLAGS += ["-Wl,--stack,8388608", "-static"]
# Without these, Java takes a share of the whole machine's memory and a thread for each core.
_JVM_FLAGS = "-XX:+UseSerialGC", "-XX:-UsePerfData", "-Xss64m"
_PUBLIC_CLASS = re.compile(r"^public\s+(?:\w+\s+)*?(?:class|interface|record|enum)\s+(\w+)", re.M)
# In a class file, the name and the type of ``main(String[])``.
_MAIN_METHOD = b"\x00\x04main", b"([Ljava/lang/String;)V"
_ERROR_LINE = re.compile(r"^.*(?:error|undefined reference).*", re.MULTILINE)


class MissingCompiler(InputError):
    """This is the teacher's to mend, and no student's fault."""


class DoesNotCompile(InputError):
    """The message is the first error, and `output` all that the compiler said."""

    output = ""


@dataclass(frozen=True)
class Language:
    """A language, with the tools that it needs. Each tool has several names; any will do."""

    name: str
    suffixes: tuple[str, ...]
    tools: tuple[tuple[str, ...], ...] = ()

    def tool(self, index: int = 0) -> str:
        """Where a tool is installed."""
        for name in self.tools[index]:
            if found := shutil.which(name):
                return found
        wanted = self.tools[index][0]
        raise MissingCompiler(f"{self.name} needs {wanted}, which is not installed or not on PATH")

    def require_tools(self) -> None:
        """Raises `MissingCompiler` unless all are installed."""
        for index in range(len(self.tools)):
            self.tool(index)


PYTHON = Language("Python", (".py", ".ipynb"))
C = Language("C", (".c",), (("gcc", "cc", "clang"),))
CPP = Language("C++", (".cpp", ".cc", ".cxx", ".c++"), (("g++", "c++", "clang++"),))
JAVA = Language("Java", (".java",), (("javac",), ("java",)))
LANGUAGES = PYTHON, C, CPP, JAVA
HEADERS = ".h", ".hpp", ".hh"


def language_of(path: PurePath) -> Language | None:
    """By a file's ending."""
    suffix = path.suffix.lower()
    return next((language for language in LANGUAGES if suffix in language.suffixes), None)


def is_code(path: PurePath) -> bool:
    """Whether a file is in one of the languages."""
    return language_of(path) is not None


def build(language: Language, sources: Sequence[str], folder: str, megabytes: int) -> list[str]:
    """Compile some files of a folder, the first of which has ``main``. Return the command line.

    Raises
    ------
    DoesNotCompile, MissingCompiler
    """
    paths = [os.path.join(os.curdir, source) for source in sources]  # a name may begin with -
    if language == PYTHON:
        _check_syntax(sources[0], folder)
        return [sys.executable, "-X", "utf8", paths[0]]
    if language == JAVA:
        return _build_java(paths, folder, megabytes)
    program = "compiled-program.exe"
    standard = "-std=gnu11" if language == C else "-std=gnu++20"
    _compile([language.tool(), standard, *_C_FLAGS, *paths, "-o", program, "-lm"], folder)
    return [os.path.join(folder, program)]


def _check_syntax(source: str, folder: str) -> None:
    try:
        with warnings.catch_warnings(action="ignore"):
            ast.parse(Path(folder, source).read_bytes(), source)
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        raise DoesNotCompile(f"does not compile: {describe_error(error, '')}") from None


def _build_java(paths: list[str], folder: str, megabytes: int) -> list[str]:
    paths = [_named_for_its_class(path, folder) for path in paths]
    classes = Path(folder, "compiled-classes")
    classes.mkdir(exist_ok=True)
    flags = "-J-XX:+UseSerialGC", "-J-XX:TieredStopAtLevel=1", "-nowarn", "-Xmaxerrs", "1"
    _compile([JAVA.tool(0), *flags, "-encoding", "UTF-8", "-d", classes.name, *paths], folder)
    startable = [
        file
        for file in sorted(classes.rglob("*.class"))
        if all(mark in file.read_bytes() for mark in _MAIN_METHOD)
    ]
    if not startable:
        raise DoesNotCompile("no class has a method main(String[])")
    main = next((file for file in startable if file.stem == Path(paths[0]).stem), startable[0])
    name = ".".join(main.relative_to(classes).with_suffix("").parts)
    heap = f"-Xmx{megabytes * 3 // 4}m"  # the rest is for Java itself
    return [JAVA.tool(1), *_JVM_FLAGS, heap, "-cp", classes.name, name]


def _named_for_its_class(path: str, folder: str) -> str:
    """Java wants a file to be named for its public class, and course sites rename files."""
    file = Path(folder, path)
    public = _PUBLIC_CLASS.search(file.read_text("utf-8", "replace"))
    renamed = os.path.join(os.path.dirname(path), f"{public[1] if public else file.stem}.java")
    file.replace(Path(folder, renamed))
    return renamed


def _compile(command: list[str], folder: str) -> None:
    host = ProgramHost(command, folder, Confinement(_COMPILER_MEGABYTES))
    response = host.ask("", seconds=_COMPILER_SECONDS)
    if response.mishap is None:
        return
    first = _ERROR_LINE.search(response.printed)
    cause = first[0].strip() if first else f"the compiler {response.mishap.words}"
    error = DoesNotCompile(f"does not compile: {cause[:200]}")
    error.output = response.printed
    raise error
