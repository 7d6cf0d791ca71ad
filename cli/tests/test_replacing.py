"""-o and -i lose nothing, and a failed write is noticed."""

import os
import resource
import signal
import shutil
import stat
import struct
import subprocess
import unittest

from command_test import COMMAND, FOREVER, PATIENCE, PORTABLE, SANITIZED, CommandTest, limited, read_some


class Output(CommandTest):
    def mode(self, name):
        return stat.S_IMODE((self.folder / name).stat().st_mode)

    def test_new_file_follows_the_umask(self):
        self.assertEqual(self.output("-n", "1", "--output", "out", umask=0o027), "")
        self.assertEqual((self.read("out"), self.mode("out"), self.listing()), ("1\n", 0o640, ["out"]))

    def test_mode_is_kept(self):
        (self.folder / self.write("out", "old")).chmod(0o754)
        self.output("-n", "1", "-o", "out")
        self.assertEqual((self.read("out"), self.mode("out")), ("1\n", 0o754))

    @unittest.skipUnless(os.geteuid() == 0, "only root can give a file away")
    def test_owner_is_kept(self):
        os.chown(self.folder / self.write("a", "1"), 1234, 5678)
        self.output("-i", "2", "a")
        status = (self.folder / "a").stat()
        self.assertEqual((status.st_uid, status.st_gid), (1234, 5678))

    def test_output_may_be_an_input(self):
        self.output("$ + 1", "-o", "a", self.write("a", "1 2"))
        self.assertEqual(self.read("a"), "2\n3\n")

    def test_links_stay_links(self):
        (self.folder / "sub").mkdir()
        (self.folder / "sub/near").symlink_to("../real")
        (self.folder / "far").symlink_to("sub/near")
        self.output("-n", "1", "-o", "far")
        self.output("-i", "$ + 1", "far")
        self.assertEqual(self.read("real"), "2\n")
        self.assertTrue((self.folder / "far").is_symlink() and (self.folder / "sub/near").is_symlink())

    def test_what_is_no_regular_file_is_written_directly(self):
        os.mkfifo(self.folder / "fifo")
        process = self.start("-n", "1", "-o", "fifo")
        self.assertEqual((self.read("fifo"), process.wait(PATIENCE)), ("1\n", 0))
        self.assertEqual(self.output("-n", "1", "-o", "-"), "1\n")
        with open(self.folder / self.write("log", "old\n"), "ab") as log:
            self.output("-n", "1", "-o", "/dev/stdout", stdout=log)
        self.assertEqual(self.read("log"), "old\n1\n")

    def test_failure_leaves_the_old_file(self):
        self.write("a", '1 "x" 2')
        for status, arguments in [
            (5, ["-i", "$ + 1", "a"]),
            (5, ["-i", "--keep-going", "$ + 1", "a"]),
            (5, ["-o", "a", "$ + 1", "a"]),
            (5, ["-o", "new", "$ + 1", "a"]),
            (3, ["-i", "$ +", "a"]),
            (2, ["-o", "a", "$", "a", "missing"]),
            (2, ["-i", "$", "missing"]),
            (2, ["-o", "missing/new", "$", "a"]),
            (2, ["-o", "", "$", "a"]),
            (2, ["-i", "$", "."]),
        ]:
            with self.subTest(arguments):
                self.errors(status, *arguments)
                self.assertEqual((self.listing(), self.read("a")), (["a"], '1 "x" 2'))

    def test_signal_leaves_the_old_file(self):
        self.write("a", "old")
        expression = f"$ = 1 ? $pad('', 1000000) : $ = 2 ? $error('begun') : {FOREVER}"
        text = "1\n" + "2\n" * 5000 + "3\n"
        self.write("b", text)
        for number in [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]:
            for arguments in [["-i", "b"], ["-o", "a", "b"]]:
                process = self.start("--keep-going", expression, *arguments, preexec_fn=default_signals)
                self.assertIn(b"begun", read_some(process.stderr.fileno()))
                process.send_signal(number)
                self.assertEqual(process.wait(PATIENCE), -number)
                self.assertEqual((self.listing(), self.read("a"), self.read("b")), (["a", "b"], "old", text))

    def test_file_that_cannot_grow(self):
        self.write("a", "1")
        errors = self.errors(2, "-i", "$pad('', 5000)", "a", preexec_fn=limited(resource.RLIMIT_FSIZE, 1000))
        self.assertIn("cannot write a: File too large", errors)
        self.assertEqual((self.listing(), self.read("a")), (["a"], "1"))

    def test_full_disk(self):
        with open("/dev/full", "wb") as full:
            for arguments in [["-n", "1"], ["--keep-going", "$", self.write("a", "1\n" * 1000000), "a"], ["--help"]]:
                errors = self.errors(2, *arguments, stdout=full)
                self.assertEqual(errors, "error X4002: cannot write <stdout>: No space left on device\n")


def default_signals():
    """A test runner in the background may have these ignored."""
    for number in [signal.SIGINT, signal.SIGHUP]:
        signal.signal(number, signal.SIG_DFL)


class InPlace(CommandTest):
    def test_each_file_gets_its_own_results(self):
        self.assertEqual(self.output("--in-place", "-C", "$ * 2", self.write("a", "1 2"), self.write("b", "3")), "")
        self.assertEqual((self.read("a"), self.read("b")), ("2\n4\n", "6\n"))
        self.output("-is", "$sum($)", "a", "b")
        self.assertEqual((self.read("a"), self.read("b")), ("6\n", "6\n"))

    def test_a_failure_stops_at_its_file(self):
        files = [self.write("a", "1"), self.write("b", "?"), self.write("c", "1")]
        self.errors(5, "-i", "$ + 1", *files)
        self.assertEqual([self.read(file) for file in files], ["2\n", "?", "1"])
        self.errors(5, "-i", "--keep-going", "$ + 1", *files)
        self.assertEqual([self.read(file) for file in files], ["3\n", "?", "2\n"])

    def test_a_file_is_replaced_by_whatever_path_it_is_reached(self):
        self.write("a", "1")
        self.output("-i", "$ + 1", "/proc/self/cwd/a")
        self.output("-o", "/proc/self/cwd/a", "$ + 1", "a")
        for arguments in [["-i", "/dev/stdin"], ["-i", "/dev/fd/0"], ["-i", "/proc/self/fd/0"], ["-o", "/dev/stdin"]]:
            with open(self.folder / "a", "rb") as file:
                self.output("$ + 1", *arguments, stdin=file)
        with open(self.folder / "a", "r+b") as file:
            self.output("-i", "$ + 1", "/dev/stdin", stdin=file)
        self.assertEqual((self.listing(), self.read("a")), (["a"], "8\n"))

    def test_a_file_that_has_no_name(self):
        with open(self.folder / self.write("a", "1"), "rb") as file:
            (self.folder / "a").unlink()
            self.assertIn("has no name", self.errors(2, "-i", "2", "/dev/stdin", stdin=file))
            self.assertEqual((self.listing(), file.read()), ([], b"1"))

    def test_refuses_to_leave_a_file_empty(self):
        self.assertIn("X4003", self.errors(5, "-i", "misspelt", self.write("a", '{"a":1}')))
        self.assertEqual(self.read("a"), '{"a":1}')


ACCESS_LIST = "system.posix_acl_access"
NOBODY = 65534


def access_list(owner, user, group, mask, others):
    """As Linux stores one. `user` is what the user 1234 may do."""
    unnamed = 0xFFFFFFFF
    entries = [(1, owner, unnamed), (2, user, 1234), (4, group, unnamed), (16, mask, unnamed), (32, others, unnamed)]
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHI", *entry) for entry in entries)


class Access(CommandTest):
    def file(self, mode, owner=-1, group=-1):
        path = self.folder / self.write("a", "1")
        os.chown(path, owner, group)
        path.chmod(mode)
        return path

    def set_attribute(self, path, name, value):
        if PORTABLE:
            self.skipTest("POSIX has no extended attributes")
        try:
            os.setxattr(path, name, value)
        except OSError as error:
            self.skipTest(f"the file system does not take {name}: {error}")

    def as_nobody(self):
        """Options that run the command with no privilege. It is opened here, as the build may be out of its reach."""
        if os.geteuid() != 0:
            self.skipTest("only root can act as another user")
        self.folder.chmod(0o777)
        command = os.open(COMMAND, os.O_RDONLY)
        self.addCleanup(os.close, command)
        program = {"executable": f"/proc/self/fd/{command}", "pass_fds": [command]}
        return {"user": NOBODY, "group": NOBODY, "extra_groups": [], **program}

    def test_access_list_and_attributes_are_kept(self):
        path = self.file(0o600)
        attributes = {ACCESS_LIST: access_list(6, 6, 0, 6, 0), "user.origin": b"x\0y", "user.empty": b""}
        for name, value in attributes.items():
            self.set_attribute(path, name, value)
        for arguments in [["-i"], ["-o", "a"]]:
            self.output(*arguments, "$ + 1", "a")
            self.assertEqual({name: os.getxattr(path, name) for name in attributes}, attributes)
        self.assertEqual((self.read("a"), stat.S_IMODE(path.stat().st_mode)), ("3\n", 0o660))

    def test_no_access_list_is_inherited_from_the_folder(self):
        path = self.file(0o640)
        self.set_attribute(self.folder, "system.posix_acl_default", access_list(7, 7, 7, 7, 0))
        self.output("-i", "2", "a")
        self.assertNotIn(ACCESS_LIST, os.listxattr(path))
        self.assertEqual(stat.S_IMODE(path.stat().st_mode), 0o640)

    def test_another_group_gains_nothing(self):
        nobody = self.as_nobody()
        for old, new in [(0o640, 0o600), (0o664, 0o644), (0o604, 0o600), (0o2666, 0o666)]:
            path = self.file(old, NOBODY, 5678)
            self.output("-i", "2", "a", **nobody)
            self.assertEqual((path.stat().st_gid, stat.S_IMODE(path.stat().st_mode)), (NOBODY, new))

    def test_an_access_list_needs_its_group(self):
        nobody = self.as_nobody()
        self.set_attribute(self.file(0o600, NOBODY, 5678), ACCESS_LIST, access_list(6, 6, 0, 6, 4))
        self.assertIn("group cannot be kept", self.errors(2, "-i", "2", "a", **nobody))
        self.assertEqual((self.listing(), self.read("a")), (["a"], "1"))

    def test_read_only_file_is_left_alone(self):
        self.file(0o444)
        for arguments in [["-i"], ["-o", "a"]]:
            self.assertIn("cannot replace a: it is read-only", self.errors(2, *arguments, "2", "a"))
        self.errors(2, "-i", "--keep-going", "2", "a", self.write("b", "1"))
        self.assertEqual((self.read("a"), self.read("b")), ("1", "2\n"))

    def test_file_of_another_user_is_left_alone(self):
        nobody = self.as_nobody()
        self.file(0o644)
        self.assertIn("Permission denied", self.errors(2, "-i", "2", "a", **nobody))
        self.assertEqual(self.read("a"), "1")

    @unittest.skipIf(SANITIZED or not shutil.which("strace"), "needs strace, under which a sanitizer cannot run")
    def test_the_folder_is_synced_after_the_rename(self):
        self.file(0o644)
        command = ["strace", "-fy", "-e", "trace=fsync,/^rename", COMMAND, "-i", "2", "a"]
        calls = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=True).stderr
        self.assertRegex(calls, rf"(?s)fsync.*rename.*fsync\(\d+<{self.folder.resolve()}>\)")
