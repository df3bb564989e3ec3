"""What only Windows has: files that are held open, its access lists, and its process's settings."""

import ctypes
import os
import sys
import threading
from pathlib import Path

import pytest

import selfimprove as si
from support import output_of

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows")


@pytest.fixture
def path(tmp_path):
    (tmp_path / "model").write_bytes(b"old")
    return tmp_path / "model"


def test_a_save_waits_for_a_reader(path):
    model = si.Sorter()
    with path.open("rb") as reader:
        threading.Timer(0.2, reader.close).start()
        model.save(path)
    assert path.read_bytes() == model.to_bytes()


def test_a_file_that_stays_open_is_left_whole(path):
    with path.open("rb"), pytest.raises(PermissionError):
        si.Sorter().save(path)
    assert (os.listdir(path.parent), path.read_bytes()) == (["model"], b"old")


def test_a_read_only_file_is_refused(path):
    path.chmod(0o444)
    try:
        path.open("r+b").close()
    except PermissionError:
        with pytest.raises(PermissionError):
            si.Sorter().save(path)
    else:
        pytest.skip("Wine lets root write to any file")


def test_a_replaced_file_keeps_its_access_list(path):
    security, of_list, text = ctypes.WinDLL("advapi32"), 4, ctypes.c_wchar_p()

    def access_list():
        found, size = ctypes.create_string_buffer(4096), ctypes.c_uint32()
        assert security.GetFileSecurityW(str(path), of_list, found, 4096, ctypes.byref(size))
        describe = security.ConvertSecurityDescriptorToStringSecurityDescriptorW
        assert describe(found, 1, of_list, ctypes.byref(text), None)
        return text.value

    usual, private = access_list(), ctypes.c_void_p()
    parse = security.ConvertStringSecurityDescriptorToSecurityDescriptorW
    assert parse("D:P(A;;FA;;;WD)", 1, ctypes.byref(private), None)  # all rights, for everyone
    assert security.SetFileSecurityW(str(path), of_list, private)
    chosen, before = access_list(), path.stat()
    si.Sorter().save(path)
    assert usual != chosen == access_list()
    assert not os.path.samestat(before, path.stat())  # so it was replaced, and not written over


def test_a_bad_name_is_an_error_of_the_usual_type(tmp_path):
    for call in si.load, si.Sorter().save:
        with pytest.raises(OSError, match=r"Errno (2|22)\]"):
            call(tmp_path / "a<b")
    with pytest.raises(OSError, match="not a regular file"):
        si.Sorter().save("NUL")


def test_the_process_keeps_its_error_mode_and_the_library_stays_loaded():
    program = """
        import ctypes, numpy as np, selfimprove as si
        from selfimprove._native.loader import library
        kernel = ctypes.WinDLL("kernel32")
        kernel.SetErrorMode(0)
        si.sort([2, 1])
        kernel.FreeLibrary(ctypes.c_void_p(library()._handle))
        print(kernel.GetErrorMode(), si.sort(np.eye(2), threads=2)[0])
    """
    assert output_of(program) == "0 [0. 1.]\n"


def test_the_import_library_lies_beside_the_library():
    assert b"si_sort\0" in Path(si.__file__).with_name("selfimprove.lib").read_bytes()
