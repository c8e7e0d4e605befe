"""sjasmplus's NEX files and disk files. The expected bytes follow the formats' descriptions."""
import struct

from support import FolderTest

NEXT = " device zxspectrumnext\n"
SPECTRUM = " device zxspectrum48\n org 8000h\n db 1,2,3,last\nlast equ 4\n"
BANK = 16384


def padded(data, size):
    return bytes(data).ljust(size, b"\0")


def crc32c(data):
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0x82F63B78 * (crc & 1)
    return crc ^ 0xFFFFFFFF


def nex_header(fields, banks=()):
    """`fields` has the bytes, by offset, that differ from those of a bare file."""
    header = bytearray(512)
    usual = {0: b"NextV1.2", 9: [len(banks)], 12: b"\xfe\xff", 135: [2, 0, 28]}
    for offset, value in [*usual.items(), *((18 + bank, [1]) for bank in banks), *fields.items()]:
        header[offset:offset + len(value)] = value
    return bytes(header)


def version_3(first_bank):
    return {7: b"3", 144: struct.pack("<I", first_bank)}


def bmp(width, height, top_left):
    """Colour 1 is red 7, green 2, blue 5. A positive height puts the bottom row first."""
    rows = [padded(row, width) for row in top_left] + [bytes(width)] * (abs(height) - len(top_left))
    return (struct.pack("<2s8xIIiiHH24x", b"BM", 1078, 40, width, height, 1, 8)
            + padded([0, 0, 0, 0, 0xA0, 0x40, 0xFF], 1024)
            + b"".join(rows[::-1] if height > 0 else rows))


class SaveTest(FolderTest):
    def saved(self, source):
        self.write("t.asm", source)
        self.trias("-d", "sjasmplus", "t.asm")
        return self.read("out")

    def assert_refused(self, start, cases):
        """The last line of each case is wrong, and nothing is written."""
        for lines, message in cases:
            with self.subTest(lines):
                source = start + "".join(f" {line}\n" for line in lines.split("\n"))
                self.write("t.asm", source)
                before = self.names()
                errors = self.trias("-d", "sjasmplus", "t.asm", status=1).stderr
                self.assertRegex(errors, rf"t.asm:{len(source.splitlines())}:\d+: error.*{message}")
                self.assertEqual(self.names(), before)


class Nex(SaveTest):
    def nex(self, memory, *commands):
        return self.saved(NEXT + memory + "".join(f" savenex {line}\n" for line in commands))

    def test_settings_and_the_order_of_banks(self):
        self.assertEqual(
            self.nex(" org 4000h\n db 5\n org 8000h\n dw later\n org 0c000h\nlater: db 9\n"
                     " mmu 0,101,0\n db 50\n",
                     'open "out",8000h,7f00h,3', "core 3,1,5", "cfg 7,4321h,1,1", "bar 1,2,3,4,5",
                     "auto", "close"),
            nex_header({8: [1], 11: [7, 0, 0x7F, 0, 0x80], 130: [1, 2, 4, 3, 1, 3, 1, 5, 0, 3],
                        140: b"\x21\x43"}, [5, 2, 0, 50])
            + padded([5], BANK) + padded([0, 0xC0], BANK) + padded([9], BANK)
            + bytes(8192) + padded([50], 8192))

    def test_a_bank_is_stored_as_it_is_at_the_time(self):
        self.assertEqual(
            self.saved(NEXT + ' savenex open "out"\n org 8000h\n db 1\n savenex bank 5,2\n'
                       ' org 8000h\n db 2\n org 0c000h\n db 3\n savenex auto 1,7\n'),
            nex_header({}, [5, 2]) + bytes(BANK) + padded([1], BANK))

    def test_copper_appended_files_and_a_checksum_over_the_address_of_end(self):
        self.assertEqual(crc32c(b"123456789"), 0xE3069283)
        self.write("tail", "abc")
        body = padded([7], 2048) + b"abcabc"
        header = nex_header({**version_3(2560), 14: b"\x34\x12", 142: [1, 1],
                             148: [0, 0x90, 80], 153: [1], 158: [254]})[:508]
        first_header = nex_header({14: b"\x34\x12"})[:508]
        self.assertEqual(
            self.saved(NEXT + ' org 8001h\n db 7\n savenex open "out"\n savenex cfg3 1,1,9000h,80\n'
                       ' savenex bar 0,0\n savenex copper 4,1\n savenex close "tail", "tail"\n'
                       ' end 1234h\n'),
            header + struct.pack("<I", crc32c(body + first_header)) + body)

    def test_screens_from_memory(self):
        memory = " org 4000h\n db 1\n org 6000h\n db 2\n mmu 0,18,0\n db 3,4\n"
        halves = padded([1], 6144) + padded([2], 6144)
        usual = bytes(byte for i in range(256) for byte in (i, i % 4 > 0))
        for commands, fields, body in [
                (["screen scr"], {10: [2]}, padded([1], 6912)),
                (["screen shc"], {10: [16]}, halves),
                (["screen shr 5"], {10: [8], 138: [40]}, halves),
                (["screen lr"], {10: [132]}, halves),
                (["palette default", "screen l2"], {10: [1]}, usual + padded([3, 4], 49152)),
                (["screen l2 18,1,11,0"], {10: [1]}, padded([2], 512) + padded([4], 49152)),
                (["palette none", "screen l2_320 18,0,11,0"],
                 {10: [192], 152: [1], **version_3(82432)}, padded([3, 4], 81920)),
                (["palette mem 18,1", "screen l2_640"], {10: [64], 152: [2], **version_3(82944)},
                 padded([4], 512) + padded([3, 4], 81920)),
                (["screen tile 1,2,3,4"],
                 {9: [1, 192], 23: [1], 152: [3, 0, 1, 2, 3, 4], **version_3(512)},
                 padded([1], 8192) + padded([2], 8192))]:
            with self.subTest(commands):
                self.assertEqual(self.nex(memory, 'open "out"', *commands),
                                 nex_header(fields) + body)

    def test_screens_from_pictures(self):
        palette = padded([0, 0, 0b11101010, 1], 512)
        for size, options, fields, body in [
                ((256, 192), "", {10: [1]}, palette + padded([1, 2], 256) + padded([3, 4], 48896)),
                ((128, -96), ",0", {10: [132]}, padded([1, 2], 128) + padded([3, 4], 12160)),
                ((320, 256), ",1,9", {10: [64], 138: [9], 152: [1], **version_3(82944)},
                 palette + padded([1, 3], 256) + padded([2, 4], 81664)),
                ((640, 256), ",0", {10: [192], 152: [2], **version_3(82432)},
                 padded([0x12, 0x34], 81920))]:
            with self.subTest(size):
                self.write("p.bmp", bmp(*size, [[1, 2], [3, 4]]))
                self.assertEqual(self.nex("", 'open "out"', 'screen bmp "p.bmp"' + options),
                                 nex_header(fields) + body)
        self.assertEqual(self.nex("", 'open "out"', 'palette bmp "p.bmp"', "screen lr"),
                         nex_header({10: [4]}) + palette + bytes(12288))

    def test_mistakes(self):
        self.write("small.bmp", bmp(8, 8, []))
        self.write("cut.bmp", bmp(256, 192, [])[:-1])
        self.assert_refused(SPECTRUM, [('savenex open "out"', "zxspectrumnext")])
        self.assert_refused(NEXT, [("savenex auto", "savenex open"),
                                   ('savenex open "../out"', "outside"),
                                   ('savenex open "out",0,0,0,2\nsavenex cfg3 1', "1.3")])
        self.assert_refused(NEXT + ' savenex open "out"\n', [
            ('savenex open "other"', "open already"), ("savenex", "expected open"),
            ("savenex core 3,0", "revision"), ("savenex cfg 8", "0 to 7"),
            ("savenex core 3,0,0,0", "too many"), ("savenex bank 2,5", "too late for bank 5"),
            ("savenex auto 0,2", "before the first"), ("savenex screen l2 223,0", "within"),
            ("savenex bank 5\nsavenex screen scr", "before the first bank"),
            ("savenex screen scr\nsavenex screen shc", "one screen"),
            ("savenex screen lr\nsavenex palette none", "one palette"),
            ('savenex screen bmp "small.bmp"', "8x8"), ('savenex screen bmp "cut.bmp"', "whole"),
            ('savenex close "gone"', "cannot find")])
        self.write("t.asm", NEXT + ' savenex open "out"\n savenex bank 48\n')
        self.assertIn("2 MB", self.trias("-d", "sjasmplus", "t.asm", status=1).stderr)


class Headers(SaveTest):
    def test_plus3(self):
        for operands, basic in [("", (3, 0x8000, 4)), (",0", (0, 0x8000, 4)),
                                (",0,10,2", (0, 10, 2)), (",1", (1, 0xFFFF, 4))]:
            header = padded(b"PLUS3DOS\x1a\1\0"
                            + struct.pack("<IBHHH", 132, basic[0], 4, *basic[1:]), 127)
            self.assertEqual(self.saved(SPECTRUM + f' save3dos "out",8000h,4{operands}\n'),
                             header + bytes([sum(header) % 256, 1, 2, 3, 4]))

    def test_amsdos(self):
        header = struct.pack("<18xB2xHxHH36xHx", 2, 0x8000, 4, 0x8001, 4)
        self.assertEqual(self.saved(SPECTRUM + ' saveamsdos "out",8000h,4,8001h\n'),
                         padded(header + struct.pack("<H", sum(header)), 128) + b"\1\2\3\4")

    def test_hobeta_holds_whole_sectors_and_is_read_back(self):
        for name, stored, address in [("boot.B", b"boot    B", 3),
                                      ("a long name.C", b"a long nC", 0x8000)]:
            header = stored + struct.pack("<HHH", address, 3, 256)
            total = sum(byte * 257 + i for i, byte in enumerate(header)) % 65536
            self.assertEqual(self.saved(SPECTRUM + f' savehob "out","{name}",8000h,3\n'),
                             header + struct.pack("<H", total) + padded([1, 2, 3, 4], 256))
        self.assertEqual(self.assemble(' inchob "out"\n inchob "out",2\n inchob "out",,4\n',
                                       "-d", "sjasmplus"), bytes([1, 2, 3, 3, 1, 2, 3, 4]))

    def test_mistakes(self):
        self.write("short", bytes(16))
        self.assert_refused("", [('save3dos "out",0,1', "device"), ('inchob "short"', "Hobeta")])
        self.assert_refused(SPECTRUM, [
            ('save3dos "out",8000h', "the length"), ('save3dos "out",0,1,4', "0 to 3"),
            ('saveamsdos "out",0ffffh,2', "past the end"), ('savehob "out",,8000h', "name"),
            ('savecdt full "out"', "not support"), ('savecpcsna "out",0', "not support")])

    def test_a_named_output_wins(self):
        self.write("t.asm", NEXT + ' db 1\n savenex open "a"\n savenex auto\n savetrd "b","c",0,1\n'
                   ' savecdt full "d"\n')
        self.assertEqual(self.trias("t.asm", "-o", "t.bin").stderr.count("not written"), 3)
        self.assertEqual((self.names(), self.read("t.bin")), (["t.asm", "t.bin"], b"\1"))


def disk(entries, sectors, deleted=0, label=b""):
    """An entry is a name, two words, and its count of sectors and the first of them."""
    catalogue = b"".join(struct.pack("<9sHHBBB", *entry, first % 16, first // 16)
                         for *entry, first in entries)
    free = 16 + len(sectors)
    facts = struct.pack("<225xBBBBHB2x9sxB8s", free % 16, free // 16, 0x16, len(entries),
                        2560 - free, 0x10, b" " * 9, deleted, label.ljust(8))
    return padded(padded(padded(catalogue, 2048) + facts, 4096)
                  + b"".join(padded(sector, 256) for sector in sectors), 655360)


class Disks(SaveTest):
    def disk_with(self, *files):
        return self.saved(SPECTRUM + ' emptytrd "out"\n'
                          + "".join(f' savetrd "out",{operands}\n' for operands in files))

    def test_an_empty_disk(self):
        self.assertEqual(self.saved(' emptytrd "out", "games"\n'), disk([], [], label=b"games"))

    def test_code_basic_and_a_long_extension(self):
        self.assertEqual(
            self.disk_with('"a.C",8000h,4097', '"boot.B",8000h,4,10,3', '"b.txt",8001h,1'),
            disk([(b"a       C", 0x8000, 4097, 17, 16), (b"boot    B", 4, 3, 1, 33),
                  (b"b       t", 0x7478, 1, 1, 34)],
                 [[1, 2, 3, 4], *[[]] * 16, [1, 2, 3, 4, 0x80, 0xAA, 10], [2]]))

    def test_only_the_last_file_is_replaced_in_its_place(self):
        self.assertEqual(
            self.disk_with('"a.C",8000h,1', '"b.C",8001h,1', '|"b.C",8002h,1', '| "a.C",8003h,1'),
            disk([(b"\1       C", 0x8000, 1, 1, 16), (b"b       C", 0x8002, 1, 1, 17),
                  (b"a       C", 0x8003, 1, 1, 18)], [[1], [3], [4]], deleted=1))

    def test_added_sectors_move_the_later_files(self):
        self.assertEqual(
            self.disk_with('"a.C",8000h,1', '"b.C",8001h,1', '&"a.C",8002h,2', '&"b.C",8003h,1'),
            disk([(b"a       C", 0x8000, 1, 2, 16), (b"b       C", 0x8001, 1, 2, 18)],
                 [[1], [3, 4], [2], [4]]))

    def test_a_disk_that_exists_is_added_to_once_and_read(self):
        first = (b"a       C", 0, 3, 1, 16)
        self.write("out", disk([first], [b"xyz"]))
        self.assertEqual(self.saved(SPECTRUM + ' savetrd "out","b.C",8000h,4\n'),
                         disk([first, (b"b       C", 0x8000, 4, 1, 17)], [b"xyz", [1, 2, 3, 4]]))
        self.assertEqual(self.assemble(' inctrd "out","a.C"\n inctrd "out","b.C",1,2\n',
                                       "-d", "sjasmplus"), b"xyz\2\3")

    def test_mistakes(self):
        self.write("old", disk([(b"a       C", 0, 3, 1, 16), (b"far     C", 0, 3, 1, 4000)], [[]]))
        self.assert_refused(SPECTRUM + ' emptytrd "out"\n', [
            ('savetrd "gone","a.C",0,1', "emptytrd"), ('savetrd "out",&"a.C",0,1', "no such file"),
            ('savetrd "out","a.C",0,0', "1 to 65280"), ('savetrd "out","a.B",0,65280,1', "255"),
            ('savetrd "out","a.C",0,1\nsavetrd "out",&"a.C",0,65280', "255"),
            ("\n".join(f'savetrd "out","{i}.C",0,65280' for i in range(10)), "249 free"),
            ("\n".join(f'savetrd "out","{i}.C",0,1' for i in range(129)), "full"),
            ('savetrd "old",&"far.C",0,1', "damaged"), ('inctrd "old","far.C"', "ends before"),
            ('inctrd "old","b.C"', "no such file"), ('inctrd "old","a.C",1,3', "0 to 2"),
            ('inctrd "t.asm","a.C"', "not a TR-DOS")])
