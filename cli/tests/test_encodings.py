"""Files as people save them."""

from command_test import CommandTest, lines, records

CLEAN = '{"a":"café 😀"}\n{"a":2}\n'
RESULT = '"café 😀"\n2\n'
UNICODE = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


def saved_forms(text):
    for encoding in UNICODE:
        for mark in ["", "\ufeff"]:
            yield (mark + text).encode(encoding)
            yield (mark + "\r\n" + text.replace("\n", "\r\n\r\n").rstrip()).encode(encoding)


class Unicode(CommandTest):
    def test_input(self):
        for data in saved_forms(CLEAN):
            with self.subTest(data[:8]):
                self.assertEqual(self.output("a", self.write("a", data)), RESULT)
                self.assertEqual(self.output("a", text=data), RESULT)
                self.assertEqual(self.output("-s", "$[0].a", text=data), '"café 😀"\n')

    def test_expression_and_bindings_files(self):
        for expression, bindings in zip(saved_forms('$x &\n"é"\n'), saved_forms('{\n"x":"😀"}\n')):
            with self.subTest(expression[:8]):
                self.write("e", expression)
                self.write("b", bindings)
                self.assertEqual(self.output("-nr", "-f", "e", "--bindings", "b"), "😀é\n")

    def test_crlf_in_an_expression_does_not_show(self):
        self.assertEqual(self.output("-nf", self.write("e", '"a\r\nb"\r\n')), '"a\\nb"\n')

    def test_large_files(self):
        text = lines(records(20000))
        for encoding in ["utf-8", "utf-16-le"]:
            self.assert_same(self.output("-c", "$", self.write("a", ("\ufeff" + text).encode(encoding))), text)

    def test_raw_input(self):
        self.assertEqual(self.output("-R", "$", text="é\r\nb\r\n".encode("utf-16")), '"é"\n"b"\n')
        self.assertEqual(self.output("-Rs", "$", text="a\0b\0"), '"a\\u0000b\\u0000"\n')

    def test_marks_of_joined_files(self):
        self.assertEqual(self.output("a", text=("\ufeff" + CLEAN) * 2), RESULT * 2)
        self.assertEqual(self.output("-s", "$count($)", text=("\ufeff" + CLEAN) * 2), "4\n")

    def test_only_a_mark(self):
        for encoding in UNICODE:
            self.assertEqual(self.output("1", text="\ufeff".encode(encoding)), "")

    def test_damaged_utf16(self):
        for damage in [b"\x00\xd8" + '"\n'.encode("utf-16-le"), b"x"]:
            status, output, errors = self.run_command("$", text='\ufeff1\n"a'.encode("utf-16-le") + damage)
            self.assertEqual((status, output), (5, "1\n"))
            self.assertIn("not valid UTF-16LE\n  --> <stdin>:2:3", errors)


class CodePages(CommandTest):
    def test_message_names_the_flag(self):
        self.write("a", '{"x":1}\n{"x":"café"}'.encode("cp1252"))
        self.write("b", '{"x":\n     "café"}'.encode("cp1252"))
        for status, arguments in [
            (5, ["x", "a"]),
            (5, ["-s", "x", "a"]),
            (5, ["-R", "x", "a"]),
            (5, ["-Rs", "x", "a"]),
            (3, ["-nf", "b"]),
            (2, ["-n", "--bindings", "b", "1"]),
        ]:
            with self.subTest(arguments):
                self.assertRegex(self.errors(status, *arguments), r"(?s)not UTF-8.*:2:10.*caf\\xe9.*--encoding")

    def test_encoding(self):
        samples = {"windows-1252": "€é", "latin1": "ü", "shift_jis": "表示", "utf-16le": "é", "utf8": "é"}
        for name, text in samples.items():
            self.assertEqual(self.output("-r", "--encoding", name, "$", text=f'"{text}"'.encode(name)), text + "\n")

    def test_control_characters_are_themselves(self):
        controls = "".join(map(chr, [*range(1, 14), *range(16, 27), *range(28, 32), 127]))
        pages = [f"cp{code}" for code in [437, 737, 775, 850, 852, 855, 857, 858, 860, 862, 866, 874, 932, 949, 950]]
        for name in [*pages, "shift_jis", "euc-jp", "euc-kr", "gbk", "big5", "koi8-r", "cp1252", "cp037", "cp500"]:
            with self.subTest(name):
                output = self.output("-Rsr", "--encoding", name, "$", text=controls.encode(name))
                self.assertEqual(output, controls + "\n")

    def test_a_mark_overrules_the_flag(self):
        self.assertEqual(self.output("--encoding", "latin1", "$", text='\ufeff"é"'), '"é"\n')

    def test_byte_order_is_detected_when_the_name_leaves_it_open(self):
        for encoding in ["utf-16-le", "utf-16-be"]:
            self.assertEqual(self.output("--encoding", "utf-16", "$", text='"é"'.encode(encoding)), '"é"\n')

    def test_expression_file_may_be_in_either(self):
        for encoding in ["utf-8", "cp1252"]:
            self.write("e", '$ = "é"'.encode(encoding))
            self.assertEqual(self.output("--encoding", "cp1252", "-f", "e", text=b'"\xe9"'), "true\n")

    def test_bytes_outside_the_code_page(self):
        self.assertIn("not valid ascii", self.errors(5, "--encoding", "ascii", "$", text=b'"\xe9"'))


class Lenient(CommandTest):
    def test_message_names_the_flag_that_accepts_it(self):
        for text, cause in [
            ('// note\n{"a":1}', "comments"),
            ('{"a": /* note */ 1}', "comments"),
            ('{"a":1} // note', "comments"),
            ('{"a":1,\n}', "trailing commas"),
            ('{"b":[0,],"a":1}', "trailing commas"),
        ]:
            with self.subTest(text):
                self.write("a", text)
                for status, arguments in [(5, ["a", "a"]), (5, ["-s", "a", "a"]), (2, ["-n", "--bindings", "a", "$a"])]:
                    self.assertIn(cause + "; --lenient", self.errors(status, *arguments))
                    self.assertEqual(self.output("--lenient", *arguments), "1\n")

    def test_no_hint_where_it_would_not_help(self):
        for text in ["[1}", "[1,,2]", "/x", '{"a":}']:
            self.assertNotIn("--lenient", self.errors(5, "$", text=text), text)
