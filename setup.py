"""Compiles every .pyx file into the extension module of the same name."""

import gc
import os
import sys
from itertools import count
from pathlib import Path
from sysconfig import get_config_var

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

PACKAGES = ("games", "engine")
JOBS = os.cpu_count() or 1

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "initializedcheck": False,
    "auto_pickle": False,
    "binding": False,
    "emit_code_comments": False,
    # For stubtest, which holds each .pyi to its module.
    "embedsignature": True,
    "embedsignature.format": "clinic",
}

# The maths flags let loops vectorise without changing any result, and with no fused
# multiply-add a seeded search is the same on the portable and the AVX2 path. Warnings about
# generated C help nobody, and take time to look for.
GCC_FLAGS = [
    "-O3",
    "-g0",
    "-fno-wrapv",
    "-fno-math-errno",
    "-fno-trapping-math",
    "-ffp-contract=off",
    "-Wno-all",
    "-pipe",
]
# `make sanitize` and `make races` set this to a value of -fsanitize.
SANITIZER = os.environ.get("PLYOUT_SANITIZE")
SANITIZER_FLAGS = (
    [f"-fsanitize={SANITIZER}", "-fno-sanitize-recover=all", "-O1", "-g"] if SANITIZER else []
)
MSVC_FLAGS = ["/O2", "/fp:precise"]
# Python's limited API has no inline fast paths, which are a third of the time of a build and serve
# no simulation. A free-threaded Python lacks it.
MACROS = [] if get_config_var("Py_GIL_DISABLED") else [("Py_LIMITED_API", "0x030B0000")]


def sources(pattern: str) -> list[Path]:
    return sorted(path for package in PACKAGES for path in Path(package).rglob(pattern))


def extension(source: Path) -> Extension:
    return Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        include_dirs=["."],
        define_macros=MACROS,
        # Unless it is named, glibc serves its oldest expf and logf, which are slower.
        libraries=["m"] if sys.platform == "linux" else [],
        depends=[header.as_posix() for header in sources("*.h")],
        extra_compile_args=MSVC_FLAGS if sys.platform == "win32" else GCC_FLAGS + SANITIZER_FLAGS,
        extra_link_args=SANITIZER_FLAGS,
    )


class BuildWithProgress(build_ext):
    def build_extensions(self) -> None:
        # The largest first, so that no core is left with one at the end.
        self.extensions.sort(key=lambda each: -Path(each.sources[0]).stat().st_size)
        self.finished = count(1)
        super().build_extensions()

    def build_extension(self, extension: Extension) -> None:
        super().build_extension(extension)
        done, total = next(self.finished), len(self.extensions)
        if sys.stderr.isatty() or done % 10 == 0 or done == total:
            end = "\r" if sys.stderr.isatty() and done < total else "\n"
            print(f"Compiled {done} of {total} modules", end=end, file=sys.stderr, flush=True)


def extensions() -> list[Extension]:
    # The Makefile compiles in place, while pip installs the rest.
    if os.environ.get("PLYOUT_NO_COMPILE"):
        return []
    # Cython makes millions of objects, and with the usual threshold keeps looking them over.
    gc.set_threshold(200_000)
    modules = cythonize(
        [extension(source) for source in sources("*.pyx")],
        build_dir="build/cython",
        compiler_directives=DIRECTIVES,
        nthreads=JOBS if sys.platform == "linux" else 0,
        quiet=True,
    )
    return list(modules)


if __name__ == "__main__":
    setup(
        ext_modules=extensions(),
        cmdclass={"build_ext": BuildWithProgress},
        options={"build_ext": {"parallel": JOBS}},
    )
