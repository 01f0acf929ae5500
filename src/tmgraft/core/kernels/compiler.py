"""Decorators for the compiled hot loops."""

from collections.abc import Callable, Hashable
from functools import cached_property, update_wrapper
from typing import TYPE_CHECKING, Any, SupportsInt, cast

from tmgraft.core.kernels.cache import OPTIONS, KernelFile, uses_own_loader
from tmgraft.core.kernels.signatures import Signature, quick_key, signature_of
from tmgraft.core.kernels.usage import loaded_versions

if TYPE_CHECKING:

    def int64(value: SupportsInt) -> int:
        """Widen an integer, or rid a constant of its literal type, so that a kernel compiles for one type only."""
        ...

else:
    from numpy import int64  # noqa: F401


class Kernel:
    """A function that runs as machine code, with a version for each signature. See `uses_own_loader`."""

    def __init__(self, function: Callable[..., Any], **options: Any) -> None:
        update_wrapper(self, function)
        self.function, self.options = function, options
        self._versions: dict[Hashable, Callable[..., Any]] = {}
        self.loaded: dict[Signature, Callable[..., Any]] = {}

    def __call__(self, *arguments: Any) -> Any:
        key = quick_key(arguments)
        version = self._versions.get(key)
        if version is None:
            version = self._versions[key] = self._version(signature_of(arguments))
        return version(*arguments)

    def file(self, signature: Signature) -> KernelFile:
        return KernelFile(self.function, signature)

    def compile(self, signature: Signature) -> bytes:
        from tmgraft.core.kernels.lowering import machine_code

        return machine_code(self.function, self.options, signature).as_bytes()

    def _version(self, signature: Signature) -> Callable[..., Any]:
        if not uses_own_loader():
            return self._dispatcher
        from tmgraft.core.kernels.loader import MachineCode

        if signature not in self.loaded:
            code = self.file(signature).read_or_make(lambda: self.compile(signature))
            self.loaded.setdefault(signature, MachineCode.from_bytes(code).load(self.function))
            loaded_versions.append((f"{self.function.__module__}:{self.function.__qualname__}", signature))
        return self.loaded[signature]

    @cached_property
    def _dispatcher(self) -> Callable[..., Any]:
        """The kernel by Numba's public interface. Its cache overlooks callees, so its folder is named for them too."""
        import numba

        config: Any = numba.config
        usual, folder = config.CACHE_DIR, self.file(()).folder_for_numba()
        config.CACHE_DIR = str(folder or usual)
        try:
            return numba.njit(**OPTIONS, **self.options, cache=bool(folder))(self.function)  # type: ignore[no-any-return]
        finally:
            config.CACHE_DIR = usual

    @cached_property
    def _numba_type_(self) -> Any:
        """Numba asks for this when one kernel calls another."""
        if not uses_own_loader():
            from numba import typeof

            return typeof(self._dispatcher)
        from tmgraft.core.kernels.lowering import callee_type

        return callee_type(self.function, self.options)


def kernel[Function: Callable[..., Any]](function: Function) -> Function:
    """Compile a function on first use, keep the result on disk, and run it without the interpreter lock."""
    return _decorated(function)


def lean_kernel[Function: Callable[..., Any]](function: Function) -> Function:
    """A kernel that neither makes nor returns arrays.

    It is compiled without reference counting, which otherwise dominates small functions that take tuples of arrays.
    """
    return _decorated(function, _nrt=False)


def _decorated[Function: Callable[..., Any]](function: Function, **options: Any) -> Function:
    return cast(Function, Kernel(function, **options))
