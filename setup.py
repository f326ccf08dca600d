"""Only what pyproject.toml cannot say: the cffi extension, as one wheel for Python 3.11 and up."""

from setuptools import setup

setup(
    cffi_modules=["native/build_ffi.py:ffi"],
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
