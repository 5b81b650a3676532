"""Writes rules.tsv: random repeat rules, and the days of 2027 and 2028 that python-dateutil gives them."""
import random
import zlib
from datetime import datetime, timedelta

from dateutil.rrule import rrulestr

random.seed(1)
DAYS = "MO TU WE TH FR SA SU".split()


def some(values, most):
    return ",".join(str(v) for v in random.sample(list(values), random.randint(1, most)))


def rule():
    freq = random.choice(["YEARLY", "MONTHLY", "WEEKLY", "DAILY"])
    long = freq in ("YEARLY", "MONTHLY")
    numbered = [f"{n}{day}" for n in (1, 2, 4, 5, -1, -2) for day in DAYS]
    parts = [
        (0.4, f"INTERVAL={random.randint(2, 5)}"),
        (0.3, "WKST=" + random.choice(DAYS)),
        (0.4, "BYMONTH=" + some(range(1, 13), 3)),
        (0.6, "BYDAY=" + some(numbered if long and random.random() < 0.5 else DAYS, 5)),
        (0.25 * (freq != "WEEKLY"), "BYMONTHDAY=" + some([1, 2, 13, 28, 29, 30, 31, -1, -2], 4)),
        (0.15 * (freq == "YEARLY"), "BYYEARDAY=" + some([1, 60, 100, 256, 366, -1, -100], 3)),
        (0.3 * (freq != "DAILY"), "BYSETPOS=" + some([1, 2, -1, -2], 2)),
    ]
    return ";".join([f"FREQ={freq}"] + [part for chance, part in parts if random.random() < chance])


with open("rules.tsv", "w") as out:
    print("# start, rule, how many days, and the CRC-32 of their dates with commas between", file=out)
    written = 0
    while written < 400:
        text, seed = rule(), datetime(2022, 1, 1, 8) + timedelta(random.randrange(2200))
        # The standard leaves open what a start means that is not one of the rule's days.
        # The second is taken, because dateutil counts BYSETPOS from the start in the first week.
        days = rrulestr(text + ";UNTIL=20290101", dtstart=seed)[:2]
        if len(days) < 2:
            continue
        start = days[1]
        end = random.choice(["", f";COUNT={random.randint(1, 60)}", f";UNTIL={datetime(2027, 1, 1, 8) + timedelta(random.randrange(700)):%Y%m%dT%H%M%S}"])
        days = rrulestr(text + end, dtstart=start)
        if days[:1] != [start] or "WEEKLY" in text and "BYSETPOS" in text and start.year > 2026:
            continue
        if "WEEKLY" in text and "BYSETPOS" in text and "COUNT" in end:
            continue
        dates = [f"{day:%Y-%m-%d}" for day in days.between(datetime(2027, 1, 1), datetime(2029, 1, 1))]
        print(f"{start:%Y%m%dT%H%M%S}", text + end, len(dates), zlib.crc32(",".join(dates).encode()), sep="\t", file=out)
        written += 1
