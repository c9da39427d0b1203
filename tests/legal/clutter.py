"""True descriptions, and the things that people write around them."""

import re

from dls_gis.legal.parcel import QUARTERS, Parcel

ORDINALS = ["", "First", "Second", "Third", "Fourth", "Fifth", "Sixth"]
SPELT = {"NE": "north east", "NW": "north west", "SE": "south east", "SW": "south west"}
FORMS = {
    "quarter": [
        "{q}-{s}-{t}-{r}-W{m}",
        "{q} {s}-{t}-{r} W{m}",
        "{q} {s}-{t}-{r} W {m}",
        "{q} {s} {t} {r} W{m}M",
        "{q} 1/4 Sec. {s}, Tp. {t}, Rge. {r}, W{m}M",
        "the {spelt} quarter of Section {s}, Township {t}, Range {r}, West of the {ordinal} Meridian",
        "MERIDIAN {m} RANGE {r} TOWNSHIP {t} SECTION {s} QUARTER {SPELT}",
        "{q} {s}-{t}-{r}-{m}",
    ],
    "manitoba": ["{q} {s}-{t}-{r}W", "{q} {s}-{t}-{r} W", "{q} {s}-{t}-{r} WPM", "{q} {s}-{t}-{r} West"],
    "lsd": [
        "{l}-{s}-{t}-{r}-W{m}",
        "{l:02}-{s:02}-{t:03}-{r:02}W{m}M",
        "LSD {l} Sec {s} Twp {t} Rge {r} W{m}",
        "100/{l:02}-{s:02}-{t:03}-{r:02}W{m}/00",
    ],
    "section": [
        "{s}-{t}-{r}-W{m}",
        "{s}-{t}-{r} W{m}",
        "Sec {s} Tp {t} Rg {r} W{m}",
        "T{t} R{r} W{m} Sec {s}",
    ],
}
# What a cut may leave that is a whole description in its own right
WHOLE_WHEN_CUT = re.compile(
    r".*\d,?[- ]?(?:W|West)[ .]*"  # Manitoba's lone W
    r"|MERIDIAN \d RANGE \d+ TOWNSHIP \d+(?: SECTION \d+)? ?"
    r"|T\d+ R\d+ W\d(?: Sec \d)? ?"
    r"|.*\d[^,]*, (?i:[NS](?:orth|outh)?[. ]?[EW](?:ast|est)?|N2)[. ]?"  # a part, after its section
    r"|(?:[NS][EW] )?\d+-\d+-\d+-\d",  # Saskatchewan's bare meridian
    re.DOTALL,
)

# In these, # is a small number, @ a larger one, and a|b a choice.
CLUTTER = {
    "counts": [
        "# bins|dugouts|titles|wells|horses|granaries|Hopper Bins|WELLS|Parcels|oxen|sheep|hp pump",
        "# bedroom|storey|Bedroom|BEDROOM|bay|unit|room|season house|cabin|Home|shop",
        "two|three|four|Five|six bins|sons|Dugouts|good wells|room shack",
        "2nd|3rd|4th|second|third|Fourth generation|cut|owner|Generation|crop|yard",
        "# m3|km|miles|L|bbl|%|tonnes|t",
        "#.# m3|km|bbl",
        "$@|$#,@|$#.#M",
        "#x#|#/#|#:# shed|split",
    ],
    "dates": [
        "born|Seeded|entry|patent|sold|on|Date:|inspected #-#-2#",
        "#-#-2#|#/#/2#|#.#.2#|#/#/190#|202#-0#-1#",
        "May|Sept.|March|Dec #|#th|#,_191#",
        "# June|Oct.|Aug 190#",
        "in|since|c. 190#|201#",
        "#:3#|#_pm|1#30_hrs",
    ],
    "postal codes": ["T0M_#W0|S0G_#E0|R0K_#E0|S#N_#S#|T#S#W#|R#W_#N#|V0C_#E0", "Box|RR|P.O._Box|Site #|@"],
    "abbreviations": [
        "N.W.T.|N.W.M.P.|C.P.R.|H.B.C.|S.D.|R.M.|U.S.|S.S.B.|N.S.|N.B.|P.E.I.|N.S.W.|W.W._I|n/a|w/_house|e.g.",
        "H2S|CO2|SO2|NO2|N2_purge|E3M3|WW2|S/N_@|R/W|E&P",
        "RM|MD|I.D.|S.D. No._@|#|@",
    ],
    "labels": [
        "Field|Pasture|Pivot|Tract|Pad|Bin|Item|Home|Smith|Yard|Well|Option|Quarter|Paddock|Slough|Camp #|@",
        "File|Roll|MLS|Reel|Lic. @@|A@@|W@@|#-@|E@@",
        "No._#",
    ],
    "names": [
        "J._N.|E.|W._S.|S._E.|N._W.|Mrs._E.|Geo._W.|Wm. West|North|Smith|Eastman|Southam|Olsen",
        "Smith,|West,|Olsen, N.|E.|J._W.|John_S.|A._E.",
        "in|near|at the_RM_of_Perdue|Kneehill_County|the_Special_Areas|Olds",
        "North|East|West|South Battleford|Selkirk|Coulee|Fork|Farms_Ltd.",
        "Red_Deer|Swift_Current|Two_Hills|Three_Hills|Seven_Persons|Ste._Anne|Fort_Qu'Appelle|Eastend",
        "Northwest|South_East|Southwest|NW Terminal|Energy|Colony|Gas_Co-op",
    ],
    "bearings": [
        "# km|miles|mi N|SW|east|NE|W|northwest of Olds|town|Hwy_#",
        "wind|Winds|facing|slopes|drains|view N|NW|SE|west|southeast",
        "#_N|#_miles_S|#E #_W|#_miles_E|#N of_Olds",
        "N_#°30'_E|S_@°_W|5#.@@,_-11#.@@",
    ],
}
LIST_NUMBERS = "#.|#)|(#)|#:|a)|(ii)|Firstly:"
JOINTS = [" ", " ", ", ", ", ", ". ", " - ", "; ", "\n", ": "]


def description(chance):
    """A parcel, and one of the ways to write it."""
    kind = chance.choice(["quarter", "quarter", "manitoba", "lsd", "section"])
    s, t, r = chance.randint(1, 36), chance.randint(1, 60), chance.randint(1, 24)
    m = 1 if kind == "manitoba" else chance.randint(2, 6)
    q, lsd = chance.choice(QUARTERS), chance.randint(1, 16)
    words = {"spelt": SPELT[q], "SPELT": SPELT[q].upper(), "ordinal": ORDINALS[m]}
    text = chance.choice(FORMS[kind]).format(q=q, l=lsd, s=s, t=t, r=r, m=m, **words)
    parts = (q,) if kind in ("quarter", "manitoba") else ()
    return Parcel(f"W{m}", t, r, s, lsd if kind == "lsd" else None, parts), text


def remark(chance):
    return filled(chance.choice(CLUTTER[chance.choice(list(CLUTTER))]), chance)


def filled(pattern, chance):
    text = " ".join(chance.choice(word.split("|")) for word in pattern.split()).replace("_", " ")
    return re.sub("[#@]", lambda mark: str(chance.randint(*{"#": (1, 9), "@": (10, 399)}[mark[0]])), text)


def cluttered(text, chance):
    """The text with one or two remarks, before or after it."""
    if chance.random() < 0.15:
        text = f"{filled(LIST_NUMBERS, chance)} {text}"
    for _ in range(chance.choice([1, 1, 2])):
        other, joint = remark(chance), chance.choice(JOINTS)
        text = chance.choice([other + joint + text, text + joint + other, f"{text} ({other})"])
    return text
