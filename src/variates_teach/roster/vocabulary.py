"""The words in a roster that are not students' names: headers, placeholders and summary rows."""

import re
from collections import Counter

from variates_teach.roster.names import words
from variates_teach.roster.sheets import Sheet, tidy
from variates_teach.support.wording import short_list

# Headers, without case, accents, spaces or punctuation. Within a kind the first is preferred.
HEADERS = {
    "id": "id userid",
    "canvas": "canvasuserid canvasid",
    "username": "username sisloginid loginid login netid user userlogin benutzername anmeldename "
    "nomdutilisateur nombredeusuario usuario gebruikersnaam nomeutente nomedeusuario "
    "nomedeutilizador användarnamn brugernavn brukernavn käyttäjätunnus nazwaużytkownika "
    "uživatelskéjméno kullanıcıadı логин 用户名 ユーザ名",
    "number": "orgdefinedid sisuserid sisid studentid studentnumber studentno studentnr "
    "studentidnumber idnumber sid uid emplid rollno rollnumber matriculationnumber "
    "matrikelnummer matrikelnr matrnr idnummer numerodidentification numeroetudiant "
    "numerodetudiant matricule numerodeid numerodeidentificacion matricula dni studentnummer "
    "matricola codiceidentificativo numerodeidentificacao opiskelijanumero tunnistenumero "
    "numerindeksu numeralbumu öğrencino 学号 學號 学籍番号 학번",
    "email": "email emailaddress studentemail mail emailadresse emailadres adressedecourriel "
    "adresseemail courriel direcciondecorreo direcciondecorreoelectronico correoelectronico "
    "correo indirizzoemail enderecodeemail epost epostadress epostadresse mailadresse "
    "sähköposti sähköpostiosoite adresemail eposta адресэлектроннойпочты 电子邮件 邮箱 "
    "メールアドレス 이메일",
    "name": "fullname name studentname student vollstandigername nomcomplet nometprenom nomprenom "
    "nombrecompleto nombreyapellidos apellidosynombre apellidosnombre alumno estudiante "
    "volledigenaam naam nomecompleto cognomeenome namn navn nimi kokonimi imięinazwisko "
    "adsoyad фио 姓名 氏名 이름 성명",
    "first": "firstname firstnames givenname givennames forename forenames first vorname prenom "
    "voornaam nombre nombres nome förnamn fornavn etunimi imię jméno křestníjméno ad adı имя 名",
    "last": "lastname lastnames surname familyname last nachname familienname nomdefamille nom "
    "achternaam apellidos apellido primerapellido apellidopaterno cognome sobrenome apelido "
    "efternamn efternavn etternavn sukunimi nazwisko příjmení soyad soyadı фамилия 姓",
    "second_last": "segundoapellido apellidomaterno",
    "moodle": "identifier identifiant identificador identificatie identificativo",
}
NAMES = ("name", "first", "last", "second_last")
# Placeholders that mean "none". A match of PERHAPS_NOTHING may also be a real name or id.
NOTHING = re.compile(r"#?n/[ad]|s/[nd]|n\. ?[ad]\.|k\. ?a\.|n\.v\.t\.?", re.IGNORECASE)
PERHAPS_NOTHING = re.compile(
    r"na|nan|none|null|nil|tb[acd]|unknown|pending|missing|no ?id|not \w+|x+|0+|#[\w/]+[!?]"
    r"|unassigned|keine?|unbekannt|aucun|inconnu|ninguno|desconocido|pendiente|geen|onbekend",
    re.IGNORECASE,
)
# Labels of summary rows, in the form that `label` gives. PERHAPS_SUMMARY may also be a name.
SUMMARY = re.compile(
    r"((grand|sub|class|course|overall|section|group) ?)?(totals?|average|avg|median|count)"
    r"( (of )?(students?|enrolled|enrol+ments?|rows|records|scores?|count|number.*))?"
    r"|(class|course|overall) mean|(number|no) of \w+|students?|participants|records|rows"
    r"|std|std ?dev|standard deviation|m(ax|in)imum|points possible|max(imum)? (points|score)"
    r"|(generated|exported|printed|downloaded|last updated)( (on|by|at)\b.*| [ap]m)?|end of \w+"
    r"|gesamt\w*|summe|anzahl.*|durchschnitt|mittelwert|moyenne|effectif|total de \w+|totales?"
    r"|promedio|totaal|aantal.*|gemiddelde?|totalt|yhteensa|razem|celkem|toplam|итого|всего"
    r"|合计|总计|合計|平均"
)
PERHAPS_SUMMARY = re.compile(r"sum|mean|max|min|n|sd|media|suma|summa|somme")


def header_key(header: str) -> str:
    return "".join(words(header))


KINDS = {
    header_key(header): kind for kind, headers in HEADERS.items() for header in headers.split()
}


def label(cell: str) -> str:
    """The words of a cell that are not numbers: "Total: 31" gives "total"."""
    return " ".join(word for word in words(cell) if not word.isdecimal())


def student_rows(sheet: Sheet, columns: dict[str, int], summed: bool) -> dict[int, list[str]]:
    """The rows with placeholders made empty. If `summed`, summary rows are left out."""
    rows = {line: list(map(tidy, row)) for line, row in sheet.rows.items()}
    for kind, index in columns.items():
        times = Counter(row[index] for row in rows.values())
        for row in rows.values():
            # "Na", "Nil" and "0" can be real values. They are placeholders if they repeat.
            doubtful = times[row[index]] > 1 or (kind in ("number", "email") and row[index] != "0")
            if NOTHING.fullmatch(row[index]) or (
                kind not in NAMES and doubtful and PERHAPS_NOTHING.fullmatch(row[index])
            ):
                row[index] = ""
    if not summed:
        return rows
    sure = {line for line, row in rows.items() if _sums_up(row, SUMMARY.pattern)}
    either = f"{SUMMARY.pattern}|{PERHAPS_SUMMARY.pattern}"
    skipped = [
        line
        for line, row in rows.items()
        if line in sure
        or (_sums_up(row, either) and (line - 1 in sure or _lacks_name_or_id(columns, row)))
    ]
    if skipped:
        shown = [f"{next(filter(label, rows.pop(line)))!r} on line {line}" for line in skipped]
        sheet.warnings.append(f"{sheet.name}: not taken for a student: {short_list(shown)}.")
    return rows


def _sums_up(row: list[str], labels: str) -> bool:
    texts = [text for cell in row if (text := label(cell))]
    return bool(texts) and all(re.fullmatch(labels, text) for text in texts)


def _lacks_name_or_id(columns: dict[str, int], row: list[str]) -> bool:
    names = [label(row[index]) for kind, index in columns.items() if kind in NAMES]
    ids = [row[index] for kind, index in columns.items() if kind not in NAMES]
    return bool(names and ids) and not (any(names) and any(ids))
