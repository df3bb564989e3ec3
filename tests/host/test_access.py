"""Saving over a file leaves access to it as it was."""

import errno
import os
import struct
import sys

import pytest

import selfimprove as si
from support import needs_linux, output_of

pytestmark = needs_linux("attributes")
as_root = pytest.mark.skipif(sys.platform != "linux" or os.geteuid() != 0, reason="needs root")

OWNER, GROUP, GUEST = 1001, 1002, 1003


def access_list(user):
    """Let the owner and one other user read and write, in the kernel's encoding."""
    entries = (0x01, 6, -1), (0x02, 6, user), (0x04, 0, -1), (0x10, 6, -1), (0x20, 0, -1)
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


def set_attribute(path, name, value):
    try:
        os.setxattr(path, name, value)
    except OSError as error:
        if error.errno not in (errno.ENOTSUP, errno.EINVAL):
            raise
        pytest.skip(f"the file system takes no {name}")


def access_to(path):
    status = path.stat()
    attributes = {name: os.getxattr(path, name) for name in os.listxattr(path)}
    return status.st_uid, status.st_gid, oct(status.st_mode), attributes


@pytest.fixture
def path(tmp_path):
    (tmp_path / "model").write_bytes(b"old")
    (tmp_path / "model").chmod(0o600)
    return tmp_path / "model"


@pytest.mark.parametrize(
    ("of_file", "of_folder"),
    [
        ({"system.posix_acl_access": access_list(GUEST)}, {}),
        ({}, {"system.posix_acl_default": access_list(GUEST)}),
        (
            {"system.posix_acl_access": access_list(GUEST)},
            {"system.posix_acl_default": access_list(OWNER)},
        ),
        ({"user.origin": b"survey", "user.empty": b""}, {}),
    ],
    ids=["its own list", "the folder's list", "both", "other attributes"],
)
def test_a_replaced_file_keeps_its_attributes_and_gains_none(path, of_file, of_folder):
    for target, attributes in (path, of_file), (path.parent, of_folder):
        for name, value in attributes.items():
            set_attribute(target, name, value)
    before, model = access_to(path), si.Sorter()
    with path.open("rb") as old:
        model.save(path)
        assert old.read() == b"old"  # so it was replaced, and not written over
    assert (access_to(path), path.read_bytes()) == (before, model.to_bytes())


@as_root
@pytest.mark.parametrize("old_bytes", [3, 100_000])
@pytest.mark.parametrize("saver", [OWNER, GUEST], ids=["not of the group", "not the owner"])
def test_a_user_who_cannot_give_a_file_away_leaves_it_its_owners(path, saver, old_bytes):
    path.write_bytes(b"x" * old_bytes)
    os.chown(path, OWNER, GROUP)
    path.chmod(0o646)
    path.parent.chmod(0o777)
    before = access_to(path)
    program = """
        import os, resource, sys, selfimprove as si
        model = si.Sorter()
        os.chdir(sys.argv[1])
        os.setgroups([])
        os.setgid(int(sys.argv[2]))
        os.setuid(int(sys.argv[2]))
        old = open("model", "rb").read()
        resource.setrlimit(resource.RLIMIT_FSIZE, (10, -1))  # stands in for a full disk
        try:
            model.save("model")
        except OSError:
            print(open("model", "rb").read() == old)
        resource.setrlimit(resource.RLIMIT_FSIZE, (-1, -1))
        model.save("model")
        print(open("model", "rb").read() == model.to_bytes(), *os.listdir())
    """
    assert output_of(program, path.parent, saver).split() == ["True", "True", "model"]
    assert access_to(path) == before
