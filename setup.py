"""Builds the optional kernel. Where that fails, the package is installed without it."""

import os
import runpy
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

KERNEL = "symeig/solver/kernel"
SOURCES = runpy.run_path(f"{KERNEL}/sources.py")
LANES, LIMBS = (2, 4, 8), (8, 4, 2, 1)
# These come after CFLAGS. The bounds on rounding need each operation done as it is written.
FLAGS = ["-std=gnu11", "-fno-fast-math", "-ffp-contract=off", "-fno-math-errno", "-fno-wrapv"]
if not any(flag.startswith("-O") for flag in os.environ.get("CFLAGS", "").split()):
    FLAGS.append("-O2")
# Linking with -ffast-math, -funsafe-math-optimizations or -Ofast adds code that makes the whole process
# take the smallest doubles for zero. Each of these undoes one of those.
LINK_FLAGS = ["-fno-fast-math", "-fno-unsafe-math-optimizations", "-O2"]


class BuildKernel(build_ext):
    """Compiles instance.c once for each width and precision, and links them all with module.c."""

    def build_extension(self, extension):
        Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)  # an old build must not be kept
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            extension.extra_objects = list(pool.map(self.compile_instance, product(LIMBS, LANES)))
        super().build_extension(extension)

    def compile_instance(self, kind):
        limbs, lanes = kind
        name = f"instance_{lanes}_{limbs}"
        (built,) = self.compiler.compile(
            [f"{KERNEL}/instance.c"],
            output_dir=os.path.join(self.build_temp, name),
            macros=[("LANES", str(lanes)), ("LIMBS", str(limbs)), ("INSTANCE", name)],
            extra_preargs=["-g0"],
            extra_postargs=FLAGS,
        )
        return built


kernel = Extension(
    "symeig.solver.kernel._compiled",
    [f"{KERNEL}/module.c"],
    define_macros=[("CHECKSUM", f"{SOURCES['checksum']()}UL")],
    extra_compile_args=FLAGS,
    extra_link_args=LINK_FLAGS,
    optional=True,
)
setup(ext_modules=[kernel], cmdclass={"build_ext": BuildKernel})
