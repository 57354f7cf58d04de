"""Hand-in times in Moodle's languages are right or unknown, and never wrong."""

from datetime import datetime

import pytest
from babel.dates import format_datetime

from variates_teach.roster.times import written_time

# Languages for which Moodle has a language pack and Babel has names.
MOODLE = (
    "af am ar ar_SY as ast az be bg bm bn br bs ca ckb cs cy da de de_AT de_CH dz ee el en en_AU "
    "en_GB en_US eo es es_MX et eu fa fi fil fo fr fr_CA ga gd gl gu ha haw he hi hr hu hy id ig "
    "is it ja ka kab kk kl km kn ko ku ky lb lo lt lv mg mi mk ml mn mr ms mt my nb ne nl nn oc "
    "om or pa pl ps pt pt_PT rm ro ru rw sd se si sk sl so sq sr sr_Latn sv sw ta te tg th ti tk "
    "to tr tt ug uk ur uz vi wo xh yo zgh zh zh_Hant zu"
)


@pytest.mark.parametrize("form", ["EEEE, d MMMM y, h:mm a", "EEEE, d. MMMM y, HH:mm"])
def test_every_month_in_every_language_of_moodle(form):
    misread = {}
    for language in MOODLE.split():
        for month in range(1, 13):
            moment = datetime(2026, month, 2 * month + 1, (21, 0, 12, 9)[month % 4], 26)
            text = format_datetime(moment, form, locale=language)
            if (read := written_time(text)) != moment:
                misread[language, text] = read
    assert misread == {}


@pytest.mark.parametrize(
    "text, expected",
    [
        ("czwartek, 5 listopada 2026, 21:26", "2026-11-05 21:26"),
        ("ponedjeljak, 5. listopada 2026., 21:26", "2026-10-05 21:26"),
        ("2026. november 5., csütörtök, 21:26", "2026-11-05 21:26"),
        ("jueves, 5 de noviembre de 2026, 12:26 a. m.", "2026-11-05 00:26"),
        ("jeudi 5 novembre 2026 à 21h26", "2026-11-05 21:26"),
        ("torstai 5. marraskuuta 2026 klo 9.26", "2026-11-05 09:26"),
        ("2026年 11月 05日(木曜日) 21:26", "2026-11-05 21:26"),
        ("2026年 11月 05日(四) 晚上9:26", "2026-11-05 21:26"),
        ("2026년 11월 1일, 일요일, 오후 9:26", "2026-11-01 21:26"),
        ("الخميس، ٥ نوفمبر ٢٠٢٦، ٩:٢٦ م", "2026-11-05 21:26"),
        ("5 mai 2026 2026", "2026-05-05 20:26"),
        ("5 de marzo de 2026 926 PM", "2026-03-05 21:26"),
        ("5. marraskuuta 2026 2126", "2026-11-05 21:26"),
        ("Sept. 5, 2026 1226 AM", "2026-09-05 00:26"),
        ("20261105T2126", "2026-11-05 21:26"),
    ],
)
def test_other_orders_and_spellings(text, expected):
    assert written_time(text) == datetime.fromisoformat(expected)


@pytest.mark.parametrize(
    "text",
    [
        "5 listopada 2026 2126",
        "5 jui 2026 2126",
        "5 marsupial 2026 2126",
        "Friday, 5 November 2026, 9:26 PM",
        "5 November 2026, 21:26 AM",
        "5 November 2026, 9:26 nm",
        "5 November 2026, 21:26 +02",
        "5 November 2026, 21:26 -0500",
        "5 November 2026, 21:26 EST",
        "5 November 2026",
        "5 November 26, 21:26",
        "31 November 2026, 21:26",
        "05/11/2026 21:26",
        "5 พฤศจิกายน 2569 21:26",
    ],
)
def test_what_takes_a_guess_is_unknown(text):
    assert written_time(text) is None


def test_a_finnish_worksheet_gives_the_late_penalty(room):
    room.configure(
        '[deadlines]\ntimezone = "Europe/Helsinki"\npenalty_per_day = "10%"\n'
        "[deadlines.hw01]\ndue = 2026-11-02 17:00:00"
    )
    times = [
        "torstai, 5. marraskuuta 2026, 21:26",
        "maanantai, 2. marraskuuta 2026, 10:00",
        "eilen",
    ]
    header = "Tunniste,Arvosana,Viimeksi muokattu (palautus),Viimeksi muokattu (arvosana)\n"
    rows = "".join(f'Osallistuja {i},,"{time}",-\n' for i, time in enumerate(times))
    names = ["Mara", "Tobin", "Nia"]
    files = {f"{n}_{i}_assignsubmission_file/hw01.ipynb": room.work() for i, n in enumerate(names)}
    room.collect(files, "--roster", room.file("sheet.csv", header + rows))
    room.mark(*names)
    assert [room.marks()[name]["score"] for name in names] == ["6", "10", "10"]
    assert "No hand-in time is known for 1 submission" in room.printed and ": Nia" in room.printed
