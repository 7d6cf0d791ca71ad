"""Holds named time zones to Python's `zoneinfo`, and to the zone folder. Takes the command that runs jsonata-cpp."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
import zoneinfo
from datetime import datetime, timedelta, timezone
from pathlib import Path

COMMAND = sys.argv.pop(1)
SYSTEM_FOLDER = Path("/usr/share/zoneinfo")
EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
DAY = 86_400


def seconds(year, month=1):
    return int((datetime(year, month, 1, tzinfo=timezone.utc) - EPOCH).total_seconds())


def offset(zone, second):
    """In whole minutes, as a picture writes it."""
    return int((EPOCH + timedelta(seconds=second)).astimezone(zone).utcoffset().total_seconds() / 60)


def telling_times(zone):
    """Midwinter and midsummer of many years, and the milliseconds on both sides of each change in a few."""
    years = (2, 1850, 1900, 1920, 1945, 1969, 1985, 2000, *range(2020, 2031), 2037, 2038, 2100, 2500, 9998)
    times = [seconds(year, month) * 1000 for year in years for month in (1, 7)]
    for year in (1968, 2023, 2026, 2040):
        for before in range(seconds(year), seconds(year + 1), 14 * DAY):
            after = before + 14 * DAY
            if offset(zone, before) != offset(zone, after):
                while after - before > 1:
                    middle = (before + after) // 2
                    same = offset(zone, middle) == offset(zone, before)
                    before, after = (middle, after) if same else (before, middle)
                times += [after * 1000 - 1, after * 1000]
    return times


def our_offsets(times_by_name, folder=SYSTEM_FOLDER):
    """For each name, the offsets in minutes or the error."""
    lines = "".join(json.dumps({"zone": name, "times": times}) + "\n" for name, times in times_by_name.items())
    done = subprocess.run(
        [COMMAND, "-c", 'times.$fromMillis($, "[Z]", $$.zone)[]'],
        input=lines, capture_output=True, encoding="utf-8", env={**os.environ, "TZDIR": str(folder)}, timeout=200,
    )
    if done.returncode != 0:
        return done.stderr
    return {
        name: [int(text[0] + "1") * (int(text[1:3]) * 60 + int(text[4:])) for text in json.loads(line)]
        for name, line in zip(times_by_name, done.stdout.splitlines(), strict=True)
    }


def in_july_2025(name, folder=SYSTEM_FOLDER):
    answer = our_offsets({name: [seconds(2025, 7) * 1000]}, folder)
    return answer if isinstance(answer, str) else answer[name][0]


class Zones(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        zoneinfo.reset_tzpath([str(SYSTEM_FOLDER)])

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.outside = Path(scratch.name)
        self.folder = self.outside / "zones"
        self.folder.mkdir()

    def install(self, zone, path):
        path.parent.mkdir(exist_ok=True)
        shutil.copyfile(SYSTEM_FOLDER / zone, path)

    def assert_as_python(self, names, folder):
        zones = {name: zoneinfo.ZoneInfo(name) for name in names}
        times = {name: telling_times(zone) for name, zone in zones.items()}
        ours = our_offsets(times, folder)
        self.assertIsInstance(ours, dict, ours)
        wrong = [
            (name, time, actual)
            for name, zone in zones.items()
            for time, actual in zip(times[name], ours[name], strict=True)
            if actual != offset(zone, time // 1000)
        ]
        self.assertEqual(wrong[:10], [])

    def test_every_zone_of_the_system(self):
        names = sorted(name for name in zoneinfo.available_timezones() if name[0].isupper())
        self.assertGreater(len(names), 400)
        self.assert_as_python(names, SYSTEM_FOLDER)

    def test_slim_files_which_leave_most_changes_to_a_rule(self):
        zic = shutil.which("zic", path=os.defpath + ":/usr/sbin:/sbin")
        subprocess.run([zic, "-b", "slim", "-d", self.folder, SYSTEM_FOLDER / "tzdata.zi"], check=True)
        self.assert_as_python(["Europe/Dublin", "America/Indiana/Petersburg", "Africa/Cairo"], self.folder)

    def test_the_rules_are_those_of_the_file(self):
        self.install("Asia/Tokyo", self.folder / "Europe/Paris")
        self.install("Asia/Kolkata", self.folder / "Mars/Olympus_Mons")
        self.assertEqual(in_july_2025("Europe/Paris", self.folder), 540)
        self.assertEqual(in_july_2025("Mars/Olympus_Mons", self.folder), 330)

    def test_an_old_name_with_no_file_takes_that_of_the_present_name(self):
        for present, old in (("Asia/Kolkata", "Asia/Calcutta"), ("America/Mexico_City", "Mexico/General")):
            self.install("Asia/Tokyo", self.folder / present)
            self.assertEqual(in_july_2025(old, self.folder), 540)

    def test_without_files_the_built_in_rules_serve(self):
        for folder in (self.folder, self.folder / "absent"):
            self.assertEqual(in_july_2025("Europe/Paris", folder), 120)
            self.assertEqual(in_july_2025("US/Eastern", folder), -240)
            self.assertIn("X1002", in_july_2025("Europe/Nowhere", folder))

    def test_a_name_reaches_nothing_outside_the_folder(self):
        self.install("Asia/Tokyo", self.outside / "Secret")
        self.install("Asia/Tokyo", self.outside / "zones-beside/Secret")
        self.install("Asia/Tokyo", self.folder / "Asia/Tokyo")
        (self.folder / "Link").symlink_to("../Secret")
        (self.folder / "Beside").symlink_to("../zones-beside")
        os.mkfifo(self.folder / "Pipe")
        secret = self.outside / "Secret"
        for name in ("../Secret", "Asia/../../Secret", str(secret), f"file:{secret}", "Link", "Beside/Secret", "Pipe"):
            self.assertIn("X1002: a time zone must be", in_july_2025(name, self.folder), name)

    def test_only_the_names_of_zones_are_taken(self):
        for name in ("localtime", "posixrules", "right/UTC", "tzdata.zi", "Asia", "Asia/", "Asia//Tokyo", "asia/tokyo",
                     "Asia/Tokyo\0", "Fixed/UTC+01:00:00", "libc:UTC", "A" * 5000):
            self.assertIn("X1002: a time zone must be", in_july_2025(name), name)

    def test_a_damaged_file_is_an_error(self):
        paris = self.folder / "Europe/Paris"
        self.install("Europe/Paris", paris)
        for content in (paris.read_bytes()[:100], b""):
            paris.write_bytes(content)
            self.assertIn('"Europe/Paris" is damaged', in_july_2025("Europe/Paris", self.folder))


if __name__ == "__main__":
    unittest.main()
