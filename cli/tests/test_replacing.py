"""-o and -i lose nothing, and a failed write is noticed."""

import os
import resource
import signal
import stat
import unittest

from command_test import FOREVER, PATIENCE, CommandTest, limited, read_some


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

    def test_refuses_to_leave_a_file_empty(self):
        self.assertIn("X4003", self.errors(5, "-i", "misspelt", self.write("a", '{"a":1}')))
        self.assertEqual(self.read("a"), '{"a":1}')
