from tests.files.cases import cases

__all__ = ["cases"]
