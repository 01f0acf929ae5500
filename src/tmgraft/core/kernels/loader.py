"""Run a kernel's machine code without importing Numba, whose import would be half of a short command's time.

The code needs only LLVM's linker and three of Numba's extension modules. How they fit together is no public interface
of Numba's, so it is used only with the versions in `cache.LOADER_VERSIONS`.
"""

import builtins
import ctypes
import pickle
import sys
from collections.abc import Callable
from functools import cache
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path
from typing import Any, NamedTuple

import llvmlite.binding as llvm

from tmgraft.core.errors import TmgraftError
from tmgraft.core.kernels.cache import numba_folder


class MachineCode(NamedTuple):
    """An object file, with the names of its entry point and of the global that must point at its `constants`."""

    code: bytes
    entry: str
    environment: str
    constants: list[Any]
    needed_symbols: list[str]

    def as_bytes(self) -> bytes:
        return pickle.dumps(tuple(self))

    @classmethod
    def from_bytes(cls, data: bytes) -> MachineCode:
        return cls(*pickle.loads(data))

    def load(self, function: Callable[..., Any]) -> Callable[..., Any]:
        functions = _runtime()
        # Each has a linker of its own, since names are unique only within the process that compiled them.
        machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(jit=True)
        linker = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
        if missing := [name for name in self.needed_symbols if not llvm.address_of_symbol(name)]:
            raise TmgraftError(f"This Numba lacks {missing[0]}. Install the version that tmgraft asks for.")
        linker.add_object_file(llvm.ObjectFileRef.from_data(self.code))
        linker.finalize_object()
        module, environment = sys.modules[function.__module__], functions.Environment(function.__globals__)
        environment.consts[:] = self.constants
        ctypes.c_void_p.from_address(linker.get_global_value_address(self.environment)).value = id(environment)
        _linkers.append(linker)
        entry = linker.get_function_address(self.entry)
        return functions.make_function(module, function.__name__, "", entry, environment, ())  # type: ignore[no-any-return]


_linkers: list[Any] = []  # an array that a kernel made may call its code when it is freed


@cache
def _runtime() -> Any:
    """Tell the linker where Numba's helpers are. Gives the module that makes Python functions of entry points."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    helpers, functions, memory = map(_extension, ("_helperlib", "_dynfunc", "core.runtime._nrt_python"))
    memory.memsys_use_cpython_allocator()
    symbols = {f"numba_{name}": address for name, address in (helpers.c_helpers | functions.c_helpers).items()}
    symbols |= {name if name[0] == "_" else f"NRT_{name}": address for name, address in memory.c_helpers.items()}
    errors = (one for one in vars(builtins).values() if isinstance(one, type) and issubclass(one, BaseException))
    symbols |= {f"PyExc_{error.__name__}": id(error) for error in errors}
    symbols["_Py_NoneStruct"] = id(None)
    if "numba" not in sys.modules:
        symbols["numba_unpickle"] = ctypes.cast(_unpickle, ctypes.c_void_p).value
    for name, address in symbols.items():
        llvm.add_symbol(name, address)
    return functions


def _extension(name: str) -> Any:
    if "numba" in sys.modules:
        return __import__(f"numba.{name}", fromlist=["*"])
    spec = PathFinder.find_spec(f"numba.{name}", [str(Path(numba_folder(), *name.split(".")[:-1]))])
    if spec is None:
        raise TmgraftError(f"This Numba lacks {name}. Install the version that tmgraft asks for.")
    module = module_from_spec(spec)
    sys.modules.pop(spec.name, None)  # a later import of Numba must bind it to its package
    return module


@ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)
@cache
def _unpickle(address: int, size: int, checksum: int) -> Any:
    """Kernels keep the classes of their results as pickles. Numba's own helper for them would import all of it.

    The cache also keeps the interpreter out of this callback, where an interrupt would be lost.
    """
    return pickle.loads(ctypes.string_at(address, size))
